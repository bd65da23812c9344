"""Crawling: from IČOs to archived and read filings."""
