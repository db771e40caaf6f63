"""A round of a Swiss tournament: players meet others of a like score, and nobody meets the same player twice."""

from itertools import combinations

import pairup

points = {"A": 2.0, "B": 2.0, "C": 1.0, "D": 1.0, "E": 0.5, "F": 0.5, "G": 0.0}
played = {("A", "E"), ("B", "F"), ("C", "G"), ("A", "C"), ("B", "D"), ("E", "F"), ("F", "G")}

# Squaring makes two small gaps better than one large one.
games = [(a, b, (points[a] - points[b]) ** 2) for a, b in combinations(points, 2) if (a, b) not in played]
result = pairup.match(games, exact=True, lightest=True)

for white, black in result.pairs:
    print(f"{white} ({points[white]}) plays {black} ({points[black]})")
print("bye:", *result.unpaired)
