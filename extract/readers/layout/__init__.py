"""Words with boxes to rows with amounts, alike for a text layer and for OCR.

words → lines → rows → sections (one table on one page) → columns
"""
