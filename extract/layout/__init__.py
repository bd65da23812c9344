"""The one path from words with boxes to statements, whether the words came from a text layer or from OCR.

words → lines → rows → sections (one table on one page) → columns → statements matched to a form's lines
"""
