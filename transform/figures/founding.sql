-- A new firm's prior column holds its opening balance, not a year.
DELETE FROM work_figures figures USING work_firms firm
WHERE firm.ico = figures.ico AND basis = 'prior' AND period_end <= founded;

-- A firm founded in the last three months of a year may close its first accounts a year later.
UPDATE work_figures figures
SET period_start = founded, months = round((period_end - founded) / (365.25 / 12))
FROM work_firms firm
WHERE firm.ico = figures.ico AND basis = 'current' AND NOT start_is_printed AND months = 12
    AND founded BETWEEN period_start - INTERVAL 3 MONTH AND period_start
    AND NOT EXISTS (
        FROM work_figures earlier WHERE earlier.ico = figures.ico AND earlier.period_end < figures.period_end
    );
