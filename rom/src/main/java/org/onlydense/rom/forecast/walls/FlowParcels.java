package org.onlydense.rom.forecast.walls;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/**
 * Moving particles in at most a few thousand groups, one for each cell of a grid. A few particles
 * are each their own.
 *
 * @param of each particle's parcel, or -1
 * @param x the parcels' centres
 * @param sizes their numbers of particles
 */
record FlowParcels(int[] of, double[] x, double[] sizes) {
  private static final int MOST = 2000;

  /**
   * Returns the side of cells that give few enough parcels, or 0 if the particles are few enough.
   */
  static double side(double[] positions, BitSet movers, double spacing) {
    if (movers.cardinality() <= MOST) {
      return 0;
    }
    // Two rows to a cell would leave every cell alike, and fewer would not.
    double side =
        spacing * Math.max(2, Math.floor(Math.cbrt(movers.cardinality() / (double) MOST)));
    while (of(positions, movers, side).count() > MOST) {
      side += spacing * Math.max(1, Math.floor(side / spacing / 4));
    }
    return side;
  }

  static FlowParcels of(double[] positions, BitSet movers, double side) {
    int[] of = new int[positions.length / 3];
    Arrays.fill(of, -1);
    Map<Long, Integer> cells = new HashMap<>();
    movers.stream()
        .forEach(
            i -> {
              long key = side > 0 ? 0 : i;
              for (int c = 0; c < 3 && side > 0; c++) {
                // The odd offset keeps the rows of a lattice off the cells' faces.
                key = key * 2_097_169 + (long) Math.floor(positions[3 * i + c] / side + 0.137);
              }
              of[i] = cells.computeIfAbsent(key, unused -> cells.size());
            });
    double[] sizes = new double[cells.size()];
    movers.stream().forEach(i -> sizes[of[i]]++);
    return new FlowParcels(
        of, new FlowParcels(of, new double[0], sizes).mean(at -> positions[at]), sizes);
  }

  int count() {
    return sizes.length;
  }

  /**
   * Returns the parcels' means of a vector, which is given by its place among those of all
   * particles.
   */
  double[] mean(IntToDoubleFunction values) {
    double[] means = new double[3 * count()];
    for (int at = 0; at < 3 * of.length; at++) {
      int parcel = of[at / 3];
      if (parcel >= 0) {
        means[3 * parcel + at % 3] += values.applyAsDouble(at) / sizes[parcel];
      }
    }
    return means;
  }
}
