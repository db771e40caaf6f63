"""Matches treated subjects to controls by their propensity scores, within a caliper."""

import numpy as np
import pairup

treated = np.array([0.31, 0.36, 0.52, 0.93])
controls = np.array([0.12, 0.27, 0.33, 0.50, 0.56, 0.71])

# As many pairs as the caliper allows, and among those the least total distance.
distances = np.abs(treated[:, None] - controls)
result = pairup.match(distances, bipartite=True, exact=True, lightest=True, threshold=0.05)

for subject, control in result.pairs:
    print(f"treated {treated[subject]:.2f} with control {controls[control]:.2f}")
print("no control for:", *treated[result.unpaired[0]])
