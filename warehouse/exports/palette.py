"""Colours from Okabe and Ito's set, which readers with any kind of colour blindness can tell apart."""

BLUE, SKY, ORANGE, VERMILION, GREEN, PINK, GREY = (
    "#0072b2",
    "#56b4e9",
    "#e69f00",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#767676",
)
PALE_BLUE, PALE_ORANGE, PALE_GREY = "#cfe5f3", "#f8dcc2", "#dcdcdc"

SERIES = (BLUE, VERMILION, GREEN, PINK, ORANGE, SKY, "#000000", GREY)
ZONES = {"distress": VERMILION, "grey": PALE_GREY, "safe": BLUE}
