-- The stored facts, with the limits of the settings and what is cheap to work out for the firms asked for.
SELECT * REPLACE (string_split(suspects, ' ') AS suspects), $limits,
    year - 1 AS prior_year, year - 2 AS first_year,
    sales - prior_sales AS sales_change,
    CASE WHEN is_comparable THEN net_income - prior_net_income END AS result_change,
    CASE WHEN is_comparable AND prior_net_income > 0 THEN net_income / prior_net_income - 1 END AS profit_growth,
    CASE WHEN sales > 0 THEN net_income / sales END AS result_to_sales,
    CASE WHEN total_assets > 0 THEN net_income / total_assets END AS result_to_assets,
    asset_sales - assets_sold AS gain_on_assets_sold,
    prior_asset_sales - prior_assets_sold AS prior_gain_on_assets_sold,
    operating_cash_flow IS NULL AS is_cash_flow_derived,
    least(roa, roa_1, roa_2) AS lowest_roa, greatest(roa, roa_1, roa_2) AS highest_roa,

    -- The year before, as the same filing prints it.
    CASE WHEN is_comparable AND prior_equity > 0.1 * abs(prior_total_assets) THEN prior_net_income / prior_equity END
        AS prior_roe,
    CASE WHEN is_comparable AND prior_total_assets > 0 THEN (prior_ebt + prior_interest_expense) / prior_total_assets
        END AS prior_roa,
    CASE WHEN prior_current_liabilities > 0 THEN prior_current_assets / prior_current_liabilities END
        AS prior_current_ratio,
    CASE WHEN prior_total_assets > 0 THEN prior_liabilities / prior_total_assets END AS prior_debt_ratio,
    CASE WHEN is_comparable AND prior_sales > 0 THEN $days * prior_trade_receivables / prior_sales END
        AS prior_trade_receivables_days,
    CASE WHEN is_comparable AND prior_sales > 0 THEN $days * prior_inventories / prior_sales END
        AS prior_inventory_days,

    -- What tells a good ratio from one that looks good for a bad reason.
    coalesce(sales > 0.02 * abs(total_assets), sales > 0, net_income <> 0, ebt <> 0, true) AS has_business,
    coalesce(
        prior_sales > 0.25 * sales AND prior_sales > 0.02 * abs(total_assets)
            AND NOT coalesce(net_income < least(prior_net_income, 0), ebt < least(prior_ebt, 0), false),
        false
    ) AS is_growth_real,
    coalesce(net_income > 0, ebt > 0, false) AND coalesce(operating_result > 0, true)
        AND coalesce(asset_sales - assets_sold <= ebt / 2, true) AS is_profit_earned,
    coalesce(equity > 0, debt_ratio < 1, true) AND coalesce(cash >= 0, true) AND coalesce(quick_ratio >= 1, true)
        AND coalesce(current_assets - long_term_receivables >= current_liabilities, true)
        AND NOT coalesce(
            sign_falling_sales AND current_ratio > prior_current_ratio
                AND inventories - prior_inventories > greatest(current_assets - prior_current_assets, 0) / 2,
            false
        ) AS is_liquidity_real,
    coalesce(net_income > 0, ebt > 0, true) AND coalesce(equity > 0, debt_ratio < 1, true)
        AND coalesce(total_assets >= prior_total_assets, true) AND coalesce(sales_growth >= 0, true)
        AND coalesce(cash >= 0, true) AS is_turnover_real,
    coalesce(cash_flow_operating > current_liabilities - prior_current_liabilities, true) AND NOT sign_falling_sales
        AS is_cash_earned
FROM analysis.year_facts
