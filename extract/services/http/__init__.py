"""The one HTTP layer that every client uses: budgets, retries, redirects, ranges and robots.txt."""
