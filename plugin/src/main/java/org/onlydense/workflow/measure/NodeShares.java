package org.onlydense.workflow.measure;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.Connectivity;

/** Divides the mass of a mesh's nodes among their elements, by the size that those start with. */
final class NodeShares {
  /** An element whose spread across is below this share of its length's is flat. */
  private static final double FLAT = 1e-9;

  private final Connectivity first;
  private final double[] reference;
  private double @Nullable [] whole;

  NodeShares(Connectivity first, double[] reference) {
    this.first = first;
    this.reference = reference;
  }

  /** Returns what some of the elements leave of the nodes' masses. */
  double[] remaining(double[] masses, Connectivity living) {
    if (living.size() >= first.size()) {
      return masses;
    }
    if (whole == null) {
      whole = shares(first);
    }
    double[] all = whole;
    double[] left = shares(living);
    return IntStream.range(0, masses.length)
        .mapToDouble(i -> left[i] < all[i] ? masses[i] * left[i] / all[i] : masses[i])
        .toArray();
  }

  private double[] shares(Connectivity elements) {
    double[] shares = new double[reference.length / 3];
    for (int e = 0; e < elements.size(); e++) {
      int[] corners = elements.distinct(e);
      double share = size(corners) / corners.length;
      for (int corner : corners) {
        shares[corner] += share;
      }
    }
    return shares;
  }

  /**
   * Returns the product of the corners' principal spreads, which goes as a volume, an area or a
   * length.
   */
  private double size(int[] corners) {
    double[] mean = new double[3];
    for (int c = 0; c < 3 * corners.length; c++) {
      mean[c % 3] += reference[3 * corners[c / 3] + c % 3] / corners.length;
    }
    double[] s = new double[9];
    for (int corner : corners) {
      for (int k = 0; k < 9; k++) {
        s[k] +=
            (reference[3 * corner + k / 3] - mean[k / 3])
                * (reference[3 * corner + k % 3] - mean[k % 3])
                / corners.length;
      }
    }
    double line = s[0] + s[4] + s[8];
    double face = s[0] * s[4] + s[4] * s[8] + s[0] * s[8] - s[1] * s[1] - s[2] * s[2] - s[5] * s[5];
    double solid =
        s[0] * (s[4] * s[8] - s[5] * s[5])
            - s[1] * (s[1] * s[8] - s[5] * s[2])
            + s[2] * (s[1] * s[5] - s[4] * s[2]);
    return Math.sqrt(
        face <= FLAT * line * line ? line : solid <= FLAT * face * line ? face : solid);
  }
}
