Route #1: 1 4
Route #2: 3 2
Depots 1 1
Cost 174265.4621690061
