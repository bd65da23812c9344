"""PDFs and pictures as pages of words with boxes, from a text layer or by OCR."""
