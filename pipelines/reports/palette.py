"""Colours from Okabe and Ito's set, which readers with any kind of colour blindness can tell apart."""

BLUE = "#0072b2"
SKY = "#56b4e9"
ORANGE = "#e69f00"
VERMILION = "#d55e00"
GREEN = "#009e73"
PINK = "#cc79a7"
GREY = "#767676"
PALE_BLUE, PALE_ORANGE, PALE_GREY = "#cfe5f3", "#f8dcc2", "#dcdcdc"

SERIES = (BLUE, VERMILION, GREEN, PINK, ORANGE, SKY, "#000000", GREY)
ZONES = {"distress": VERMILION, "grey": PALE_GREY, "safe": BLUE}
