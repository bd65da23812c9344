WITH with_totals AS (
    SELECT *, CASE WHEN statement = 'income' THEN coalesce(total_revenues, sales) ELSE total_assets END AS total
    FROM ($items)
    WHERE statement IN ('assets', 'liabilities', 'income')
)
SELECT ico, year, statement, item, value, value / nullif(total, 0) AS share, $notes FROM with_totals
