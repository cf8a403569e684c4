package org.onlydense.rom.study;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One design's fields on the common shape, by the time since its first frame.
 *
 * @param mixtures by field, and then one for each part or one for all
 */
public record Prediction(StudyRuns runs, List<List<Blend.Mixture>> mixtures) {

  /** Returns a field from the leading {@code modes} modes or, for 0, from all. */
  public float[] field(int field, double elapsed, int modes) {
    double[][] coefficients =
        mixtures.get(field).stream().map(mixture -> mixture.at(elapsed)).toArray(double[][]::new);
    for (double[] row : coefficients) {
      Arrays.fill(row, modes > 0 ? Math.min(modes, row.length) : row.length, row.length, 0);
    }
    float[][] byGroup = runs.modes().apply(field).decode(coefficients);
    float[] values = byGroup[0];
    int width = values.length / runs.common().size();
    for (int i = 0; i < runs.common().size() && byGroup.length > 1; i++) {
      System.arraycopy(byGroup[runs.common().label(i)], i * width, values, i * width, width);
    }
    return values;
  }

  /** Returns the points that are absent in runs which have more than half of the weight. */
  public BitSet absent(double elapsed) {
    float[] votes = new float[runs.common().size()];
    for (int g = 0; g < mixtures.get(0).size(); g++) {
      Blend.Mixture mixture = mixtures.get(0).get(g);
      double[] weights = mixture.weights(elapsed);
      for (int r = 0; r < weights.length; r++) {
        BitSet gone = runs.absent().apply(r, mixture.timeIn(r, elapsed));
        for (int i = gone.nextSetBit(0); i >= 0; i = gone.nextSetBit(i + 1)) {
          votes[i] += group(runs.common().label(i)) == g ? (float) weights[r] : 0;
        }
      }
    }
    var absent = new BitSet();
    IntStream.range(0, votes.length).filter(i -> votes[i] > 0.5).forEach(absent::set);
    return absent;
  }

  private int group(int part) {
    return mixtures.get(0).size() == 1 ? 0 : part;
  }

  /** Returns the size of a part's first field, in a unit that all designs share. */
  double amplitude(int part) {
    return mixtures.get(0).get(group(part)).size;
  }

  /**
   * Returns the variance of that field's error over the squared amplitude, up to a factor that all
   * designs share.
   */
  double variance(int part) {
    return mixtures.get(0).get(group(part)).variance;
  }
}
