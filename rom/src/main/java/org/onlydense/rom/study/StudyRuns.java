package org.onlydense.rom.study;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.DesignSpace;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.Least;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.regression.Standardization;

/**
 * A study's runs, as coefficients of a basis on the common shape.
 *
 * @param modes gives a field's modes
 * @param absent gives the common points that a run lacks, at a time since its first frame
 * @param cutShort the runs that end before their event does
 */
public record StudyRuns(
    Body common,
    List<Field> fields,
    List<DesignPoint> designs,
    List<History> histories,
    IntFunction<ModeMatrix> modes,
    BiFunction<Integer, Double, BitSet> absent,
    BitSet cutShort) {
  Curve curve(int run, int field) {
    History history = histories.get(run);
    return new Curve(
        Arrays.stream(history.times()).map(t -> t - history.times()[0]).toArray(),
        Arrays.stream(history.coefficients()).map(frame -> frame[field]).toArray(double[][]::new),
        fields.get(field).role() == Field.Role.DISPLACEMENT,
        cutShort.get(run));
  }

  List<Curve> curves(int field) {
    return IntStream.range(0, designs.size()).mapToObj(run -> curve(run, field)).toList();
  }

  /**
   * Returns the whole run nearest to a design, in standard deviations of the parameters but the
   * particle spacing, other than {@code except} and its repeats.
   */
  public int nearest(DesignPoint design, int except) {
    double[][] known = DesignPoint.matrix(designs);
    var scaling = Standardization.of(known);
    int level = design.names().indexOf(DesignPoint.SPACING);
    double[] wanted = Vectors.with(scaling.apply(design.coordinates()), level, 0);
    int[] left = except < 0 ? new int[0] : DesignSpace.of(known).repeats(except);
    return Least.index(
        known.length,
        r ->
            cutShort.get(r) || Arrays.binarySearch(left, r) >= 0
                ? Double.POSITIVE_INFINITY
                : Vectors.squaredDistance(Vectors.with(scaling.apply(known[r]), level, 0), wanted));
  }
}
