package org.onlydense.rom.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.onlydense.rom.math.Vectors;

/**
 * What holds some particles of one body together. Where they start coarser than one link spans,
 * each is tied to its first neighbours.
 */
final class Fabric {
  private final int[] members;
  private final Linking linking;
  private final List<Tie> ties = new ArrayList<>();

  /** For each member, half its longest step if it is one of the coarse ones, and else 0. */
  final double[] radii;

  /** Two members, which part beyond a length. */
  private record Tie(int one, int other, double length) {}

  /** Takes ascending particles. */
  Fabric(Cloud first, int[] members, Grain grain, double link, Criteria criteria) {
    this.members = members;
    linking = Linking.within(Math.max(link, Double.MIN_NORMAL));
    radii = new double[members.length];
    // What the link only just joins would part at the least strain.
    int[][] pieces = Pieces.listed(pieces(first, new BitSet(), 0.8));
    for (int[] piece : pieces) {
      // A link that leaves a large piece whole suits it.
      for (int k = 0; k < piece.length && piece.length < members.length / 4.0; k++) {
        tie(first, piece[k], grain, criteria);
      }
    }
  }

  private void tie(Cloud first, int member, Grain grain, Criteria criteria) {
    if (grain.isNode(members[member])) {
      return;
    }
    List<double[]> steps = grain.steps(members[member]);
    double link = Grain.link(steps, criteria);
    if (link > linking.link()) {
      double[] place = first.position(members[member]);
      radii[member] =
          link > 1.5 * linking.link() ? Vectors.norm(steps.get(steps.size() - 1)) / 2 : 0;
      for (double[] step : steps) {
        for (int side = -1; side <= 1; side += 2) {
          int near = grain.nearest(Vectors.plus(place, side, step), 1)[0];
          int other = Arrays.binarySearch(members, near);
          if (other >= 0) {
            ties.add(
                new Tie(member, other, Vectors.distance(place, first.position(near)) + link / 2));
          }
        }
      }
    }
  }

  Elements elements(Cloud cloud) {
    return cloud.elements.among(members);
  }

  /** Returns each member's piece in a frame, or -1 for those that are {@code gone}. */
  int[] pieces(Cloud cloud, BitSet gone) {
    return pieces(cloud, gone, 1);
  }

  /** Does the same with a share of the link. */
  int[] pieces(Cloud cloud, BitSet gone, double share) {
    var pieces =
        new Pieces(
            Vectors.selectPoints(cloud.positions, members),
            gone,
            elements(cloud),
            Linking.within(share * linking.link()));
    for (Tie tie : ties) {
      if (!gone.get(tie.one)
          && !gone.get(tie.other)
          && Vectors.squaredDistance(
                  cloud.position(members[tie.one]), cloud.position(members[tie.other]))
              <= tie.length * tie.length) {
        pieces.join(tie.one, tie.other);
      }
    }
    return pieces.numbers();
  }
}
