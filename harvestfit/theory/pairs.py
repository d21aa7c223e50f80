"""Two interacting species under efforts and quotas: equilibria, stability and paths."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from harvestfit.arrays import Floats
from harvestfit.errors import InputError
from harvestfit.theory._arguments import Values, checked, common_shape, require
from harvestfit.theory._orbits import UNBOUNDED, follow


@dataclass(frozen=True)
class PairEquilibrium:
    """A state at which neither species changes, and the eigenvalues of the Jacobian there.

    An absent species with a quota cannot return, which shows as an eigenvalue of −∞.
    """

    stocks: tuple[float, float]
    eigenvalues: tuple[complex, complex]

    @property
    def kind(self) -> str:
        """A stable or unstable "node" or "focus", a "saddle", a "centre", or "degenerate"."""
        rates = np.array(self.eigenvalues)
        turns = rates.imag.any()
        size = np.abs(rates[np.isfinite(rates)]).max(initial=0.0)
        if np.any(np.abs(rates.real) <= 1e-9 * size):
            return "centre" if turns else "degenerate"
        if rates.real.min() < 0 < rates.real.max():
            return "saddle"
        return f"{'stable' if rates.real.max() < 0 else 'unstable'} {'focus' if turns else 'node'}"

    @property
    def stable(self) -> bool:
        return self.kind.startswith("stable")


def _stacked(**named: Values) -> Floats:
    arrays = {name: checked(name, value) for name, value in named.items()}
    common_shape(arrays)
    return np.stack(np.broadcast_arrays(*arrays.values()), axis=-1)


@dataclass(frozen=True, eq=False)
class Pair:
    """Ni′ = Ni (gi + mi1 N1 + mi2 N2) − hi, with the species on the last axes and draws before.

    >>> pair = Pair.predation(1, 0.1, 0.5, 0.02).harvested(h1=2, h2=0.5)
    >>> both = pair.equilibria()[-1]
    >>> [round(n, 2) for n in both.stocks], both.kind
    ([27.69, 9.28], 'unstable focus')
    """

    g: Floats
    m: Floats
    h: Floats

    @classmethod
    def _of(cls, terms: Floats) -> Self:
        draws = terms.shape[:-1]
        return cls(terms[..., :2], terms[..., 2:].reshape(*draws, 2, 2), np.zeros(2))

    @classmethod
    def predation(cls, a1: Values, alpha1: Values, a2: Values, alpha2: Values) -> Self:
        """Prey N1′ = N1 (a1 − α1 N2) and predator N2′ = N2 (α2 N1 − a2)."""
        terms = _stacked(a1=a1, a2=a2, m11=0, alpha1=alpha1, alpha2=alpha2, m22=0)
        return cls._of(terms * [1, -1, 1, -1, 1, 1])

    @classmethod
    def competition(
        cls, a1: Values, a2: Values, b11: Values, b12: Values, b21: Values, b22: Values
    ) -> Self:
        """Competitors Ni′ = Ni (ai − bi1 N1 − bi2 N2)."""
        terms = _stacked(a1=a1, a2=a2, b11=b11, b12=b12, b21=b21, b22=b22)
        return cls._of(terms * [1, 1, -1, -1, -1, -1])

    def harvested(self, E1: Values = 0, E2: Values = 0, h1: Values = 0, h2: Values = 0) -> Self:
        """Return the pair with these efforts and quotas added."""
        return replace(self, g=self.g - _stacked(E1=E1, E2=E2), h=self.h + _stacked(h1=h1, h2=h2))

    def _rates(self, stocks: Floats) -> Floats:
        return self.g + (self.m @ stocks[..., None])[..., 0]

    def change(self, N1: Values, N2: Values) -> Floats:
        """Return (N1′, N2′) on a last axis. An absent species does not change."""
        stocks = _stacked(N1=N1, N2=N2)
        return np.where(stocks > 0, stocks * self._rates(stocks) - self.h, 0.0)

    def jacobian(self, N1: Values, N2: Values) -> Floats:
        """Return ∂Ni′/∂Nj. At an equilibrium, Jii = hi/Ni + mii Ni and Jij = mij Ni."""
        stocks = _stacked(N1=N1, N2=N2)
        return stocks[..., None] * self.m + self._rates(stocks)[..., None] * np.eye(2)

    def paths(self, N1: Values, N2: Values, t: Values, lost: Values = 0.0) -> Floats:
        """Return the stocks, as (draws..., time, species), at the ascending times ``t``.

        A species that falls to ``lost`` (one size, or one for each on a last axis) stays at 0.
        """
        times, start = np.array(checked("t", t), ndmin=1), _stacked(N1=N1, N2=N2)
        require(np.diff(times) >= 0, "the times t must be in ascending order", times[1:])
        parts = np.broadcast_arrays(
            self.g, self.m[..., 0, :], self.m[..., 1, :], self.h, start, checked("lost", lost)
        )
        *terms, start, lost = (part.reshape(-1, 2).copy() for part in parts)
        out = np.empty((len(start), len(times), 2))
        if not follow(np.hstack(terms), start, lost, times, out):
            raise InputError(
                f"the two species change too fast to follow for {times[-1]:g} years; check that "
                "the rates are per year and match the unit of the stocks, or ask for fewer years"
            )
        return np.where(out < UNBOUNDED, out, np.inf).reshape(*parts[0].shape[:-1], -1, 2)

    def equilibria(self) -> list[PairEquilibrium]:
        """Return every isolated equilibrium of one draw: neither, each alone, and then both."""
        if self.g.ndim > 1 or self.h.ndim > 1:
            raise InputError("equilibria takes one value of each parameter, not an array")
        alone = [np.eye(2)[i] * n for i in (0, 1) for n in self._levels(i, 0.0)]
        return [self._classified(stocks) for stocks in (np.zeros(2), *alone, *self._together())]

    def _levels(self, i: int, other: float) -> Floats:
        """Return the sizes at which species ``i`` is steady while the other is held fixed."""
        roots = np.roots([self.m[i, i], self.g[i] + self.m[i, 1 - i] * other, -self.h[i]])
        return np.unique(roots.real[(roots.imag == 0) & (roots.real > 0)])

    def _together(self) -> list[Floats]:
        # The first equation gives m12 N1 N2 = q(N1), which turns the second into a quartic.
        (m11, m12), (m21, m22) = self.m
        q = np.array([-m11, -self.g[0], self.h[0]])
        quartic = np.convolve(q, m12 * np.array([m21, self.g[1], 0.0]) + m22 * q)
        quartic[2] -= self.h[1] * m12**2
        if m12 and not self.h[1]:  # q = 0 would be the first species alone
            quartic = m12 * np.array([m21, self.g[1], 0.0]) + m22 * q
        found: list[Floats] = []
        for n1 in np.sort(np.roots(quartic).real):
            if n1 <= 0:
                continue
            by_first = [np.polyval(q, n1) / (m12 * n1)] if m12 else []
            for n2 in (*by_first, *self._levels(1, n1)):
                stocks = self._polished(np.array([n1, n2]))
                if stocks is not None and not any(np.allclose(stocks, s, 1e-6, 0) for s in found):
                    found.append(stocks)
        return found

    def _polished(self, stocks: Floats) -> Floats | None:
        """Return the equilibrium of both species that Newton's method finds from here, if any."""
        for _ in range(20):
            if not np.all(stocks > 0):
                break
            excess = self._rates(stocks) - self.h / stocks
            if np.all(np.abs(excess) <= 1e-13 * (np.abs(self.g) + np.abs(self.m) @ stocks)):
                return stocks
            slopes = self.m * stocks + np.diag(self.h / stocks)
            stocks = stocks * (1 - np.linalg.lstsq(slopes, excess, rcond=None)[0])
        return None

    def _classified(self, stocks: Floats) -> PairEquilibrium:
        jacobian = self.jacobian(*stocks)
        if stocks.all():
            first, second = np.linalg.eigvals(jacobian)
        else:
            first, second = np.where((stocks == 0) & (self.h > 0), -np.inf, jacobian.diagonal())
        n1, n2 = stocks.tolist()
        return PairEquilibrium((n1, n2), (complex(first), complex(second)))
