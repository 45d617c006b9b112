Route #1: 1 4
Route #2: 2 3
Depots 1 1
Cost 176854.06590275594
