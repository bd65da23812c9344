"""Whether a sample's intervals hold the truth as often as they say, and whether its estimates are biased.

    python -m benchmarks.sample_coverage [SAMPLES]

One made-up sector of 3,000 firms is sampled again and again. Each time its firms get new IČOs, so that the crawl's own
order picks others. Larger firms file more often, and have other ratios.
"""

import sys
from dataclasses import dataclass

import numpy as np

from models.sampling import ListedFirm, in_sample_order
from transform.benchmarks.estimator import Design, Sample

# By stratum, from staff not reported to 250 and more.
_FIRMS = np.array([1350, 330, 850, 210, 160, 85, 15])
_FILING_RATES = np.array([0.33, 0.35, 0.52, 0.65, 0.75, 0.85, 0.95])
_MEAN_ROA = np.array([0.0, -0.02, 0.04, 0.06, 0.07, 0.08, 0.09])
_SPREAD_OF_ROA = np.array([0.14, 0.12, 0.10, 0.08, 0.07, 0.06, 0.05])
_PERCENTILES = np.array([2, 10, 25, 50, 75, 90, 98])
_SAMPLE_SIZES = (150, 300, 700)


@dataclass(frozen=True)
class Result:
    """In per cent and percentile points. The arrays are for firms at `_PERCENTILES`."""

    median_coverage: float
    median_bias: float
    median_margin: float  # that 95 % of the samples stay within
    coverage: np.ndarray
    bias: np.ndarray


class Sector:
    def __init__(self, seed: int) -> None:
        self.random = np.random.default_rng(seed)
        self.strata = np.repeat(np.arange(len(_FIRMS)), _FIRMS)
        self.files = self.random.random(len(self.strata)) < _FILING_RATES[self.strata]
        heavy_tailed = self.random.standard_t(3, len(self.strata))
        self.roa = _MEAN_ROA[self.strata] + _SPREAD_OF_ROA[self.strata] * heavy_tailed

    def percentile_of(self, values: np.ndarray) -> np.ndarray:
        return 100 * np.searchsorted(np.sort(self.roa[self.files]), values) / self.files.sum()

    def crawl_order(self) -> np.ndarray:
        icos = [f"{ico:08}" for ico in self.random.choice(10**8, len(self.strata), replace=False)]
        numbers = {ico: number for number, ico in enumerate(icos)}
        return np.array([numbers[ico] for ico in in_sample_order(map(ListedFirm, icos, self.strata.tolist()))])

    def sample_of(self, visited: np.ndarray) -> Sample:
        design = Design(_FIRMS.astype(float), np.bincount(self.strata[visited]).astype(float))
        filed = visited[self.files[visited]]
        filed = filed[np.argsort(self.roa[filed])]
        return Sample(design, self.roa[filed], self.strata[filed])


def _judge(sector: Sector, samples: list[Sample]) -> Result:
    true_median = np.median(sector.roa[sector.files])
    low, high = np.array([sample.median_interval() for sample in samples]).T
    errors = sector.percentile_of(np.concatenate([sample.quantiles([0.5]) for sample in samples])) - 50
    values = np.percentile(sector.roa[sector.files], _PERCENTILES)
    truth = sector.percentile_of(values)
    shares = 100 * np.array([sample.shares_below(values) for sample in samples])
    estimates, lows, highs = shares.transpose(1, 0, 2)
    return Result(
        median_coverage=100 * np.mean((low <= true_median) & (true_median <= high)),
        median_bias=errors.mean(),
        median_margin=np.percentile(np.abs(errors), 95),
        coverage=100 * np.mean((lows <= truth) & (truth <= highs), axis=0),
        bias=estimates.mean(axis=0) - truth,
    )


def simulate(sector: Sector, samples: int) -> dict[int, Result]:
    orders = [sector.crawl_order() for _ in range(samples)]
    return {size: _judge(sector, [sector.sample_of(order[:size]) for order in orders]) for size in _SAMPLE_SIZES}


def main() -> None:
    samples, sector = int(sys.argv[1]) if len(sys.argv) > 1 else 2000, Sector(seed=1)
    print(f"{samples:,} samples of {len(sector.strata):,} firms, of which {sector.files.mean():.0%} file")
    for size, result in simulate(sector, samples).items():
        print(
            f"{size} firms: the median is covered {result.median_coverage:.1f} % of the time, has a bias of "
            f"{result.median_bias:+.2f} points, and is within {result.median_margin:.1f} in 95 % of the samples"
        )
        for percentile, coverage, bias in zip(_PERCENTILES, result.coverage, result.bias, strict=True):
            print(f"  a firm at percentile {percentile}: covered {coverage:.1f} %, bias {bias:+.2f} points")
    largest = np.arange(len(sector.strata))[-300:]
    off = sector.percentile_of(np.median(sector.roa[largest[sector.files[largest]]])) - 50
    print(f"The median of the 300 largest firms is {off:+.0f} points off.")


if __name__ == "__main__":
    main()
