"""Sizes: of a panel, the Accounting Act's classes of firms, and the statistical register's staff categories."""

THIN_BELOW = 10  # firms in a panel
FEWEST_PERCENTILES = 2  # of a benchmark file, to place a value between
# The least for judging a firm against its sector. Among fewer, a quarter is a single firm: perhaps the one judged.
FEWEST_TO_JUDGE = 8

SIZE_CLASSES = ("micro", "small", "medium", "large")

# By the first year they apply to: the most that a micro, a small and a medium firm may have.
ASSET_LIMITS = {0: (9e6, 100e6, 500e6), 2024: (11e6, 120e6, 600e6)}
TURNOVER_LIMITS = {0: (18e6, 200e6, 1000e6), 2024: (22e6, 240e6, 1200e6)}
STAFF_LIMITS = {0: (10, 50, 250)}

# Code: the fewest and the most employees. 000 is "not reported".
STAFF_CATEGORIES = {
    "110": (0, 0), "120": (1, 5), "130": (6, 9), "210": (10, 19), "220": (20, 24), "230": (25, 49),
    "240": (50, 99), "310": (100, 199), "320": (200, 249), "330": (250, 499), "340": (500, 999),
    "410": (1000, 1499), "420": (1500, 1999), "430": (2000, 2499), "440": (2500, 2999), "450": (3000, 3999),
    "460": (4000, 4999), "470": (5000, 9999), "510": (10000, 99999),
}  # fmt: skip
