#!/usr/bin/env python3
"""Prints NASA's ballistic limit of a Whipple shield as a table for `limit --reference`.

It is the "new non-optimum" equation of NASA/TM-2009-214785, 4-21 to 4-26, for aluminium shields.
Everything here is in SI units, and angles are in degrees from the normal.
"""
import argparse
import math
from dataclasses import dataclass

KSI = 6.894757e6
SHATTERS, MELTS = 3000, 7000
STEEPEST = 65


@dataclass(frozen=True)
class Whipple:
    bumper: float
    wall: float
    standoff: float
    projectile_density: float
    bumper_density: float
    wall_yield: float

    def diameter(self, speed: float, angle: float) -> float:
        """The smallest sphere that perforates the rear wall, or spalls it."""
        # The equation is stated in cm, g/cm³, km/s and ksi.
        bumper, wall, gap = 100 * self.bumper, 100 * self.wall, 100 * self.standoff
        ball, sheet = self.projectile_density / 1000, self.bumper_density / 1000
        strength = self.wall_yield / KSI
        cosine = math.cos(math.radians(min(STEEPEST, angle)))
        normal = speed * cosine
        slow = (wall * (strength / 40) ** 0.5 + bumper) / (0.6 * cosine * ball**0.5)
        slow = (slow / (min(normal, SHATTERS) / 1000) ** (2 / 3)) ** (18 / 19)
        fast = wall**2 * gap * strength / 70 / ball / (max(normal, MELTS) / 1000) ** 2
        fast = 3.918 * fast ** (1 / 3) / sheet ** (1 / 9)
        share = min(1, max(0, (normal - SHATTERS) / (MELTS - SHATTERS)))
        return (slow + share * (fast - slow)) / 100


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ValueError(text)
    return float(text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("bumper", "wall", "standoff"):
        parser.add_argument(f"--{name}", type=positive, required=True, metavar="METRES")
    for name in ("projectile", "bumper"):
        parser.add_argument(f"--{name}-density", type=positive, default=2700, metavar="KG/M³")
    parser.add_argument("--wall-yield", type=positive, required=True, metavar="PASCALS")
    parser.add_argument("--angles", type=float, nargs="+", default=[0], metavar="DEGREES")
    given = vars(parser.parse_args())
    angles = given.pop("angles")
    if not all(0 <= angle < 90 for angle in angles):
        parser.error("an angle is from 0 to under 90 degrees")
    if max(given["bumper"], given["wall"]) > 0.1 or given["wall_yield"] < 1e6:
        parser.error("lengths are in metres, and the yield stress is in pascals")
    if min(given["projectile_density"], given["bumper_density"]) < 100:
        parser.error("densities are in kg/m³")
    shield = Whipple(**given)
    print("speed,angle,diameter\nm/s,deg,m")
    for angle in angles:
        cosine = math.cos(math.radians(min(STEEPEST, angle)))
        kinks = (round(normal / cosine) for normal in (SHATTERS, MELTS))
        for speed in sorted({*range(500, 15001, 100), *kinks}):
            print(f"{speed},{angle:g},{shield.diameter(speed, angle):.5g}")


if __name__ == "__main__":
    main()
