package org.onlydense.workflow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.rom.measure.Plane;
import org.onlydense.rom.measure.Quantities;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.measure.Quantity.Kind;
import org.onlydense.workflow.export.ModelPlayback;
import org.onlydense.workflow.measure.Measurement;
import org.onlydense.workflow.measure.Measurer;
import org.onlydense.workflow.measure.ParticleErrors;

/**
 * Gives what was measured on a model's frames with its error. A model is not the run: it smooths
 * the particles, which can join fragments, close a hole or open one.
 */
final class ModelValues {
  /**
   * Pieces are those of the run while no particle is off by this share of the link, and outcomes
   * while none is off by a quarter of that.
   */
  private static final double CLOSE = 0.25;

  private static final String SMOOTHED =
      "the model does not hold the run closely enough to show it; measure the files";

  private final FrameValues frames;
  private final Quantities all;
  private final ModelPlayback playback;
  private final List<ParticleErrors> errors;
  private final double slack;
  private final double link;

  /**
   * The same, measured at the frames before and after each time, with the planes and the link moved
   * by the error to either side.
   */
  private final List<Quantities> others = new ArrayList<>();

  ModelValues(Measurement found, ModelPlayback playback, MeasureOptions options) {
    this.playback = playback;
    frames = new FrameValues(found, playback.end());
    all = found.quantities();
    errors =
        Arrays.stream(all.times()).mapToObj(time -> new ParticleErrors(playback, time)).toList();
    slack = new ParticleErrors(playback, playback.times()[0]).farthest();
    // A model has no elements, so it cannot tell what hangs together in a mesh.
    Attachments stored = Attachments.of(playback.model());
    link =
        found.linking() == null || (stored.has("meshed") && stored.get("meshed", Boolean.class))
            ? 0
            : found.linking().link();
    double[] own = playback.times();
    double[] fitted =
        Arrays.stream(all.times()).filter(time -> !playback.isPredicted(time)).toArray();
    boolean between = Arrays.stream(fitted).anyMatch(time -> Arrays.binarySearch(own, time) < 0);
    for (int side = -1;
        side <= 1
            && fitted.length > 0
            && Double.isFinite(slack)
            && (between || isClose() || !options.planes().isEmpty());
        side += 2) {
      boolean after = side > 0;
      double[] near =
          Arrays.stream(fitted)
              .map(
                  time -> {
                    int j = Vectors.floorIndex(own, time);
                    return own[after && own[j] < time ? Math.min(j + 1, own.length - 1) : j];
                  })
              .toArray();
      others.add(
          Measurer.of(playback.model(), playback, moved(options, side * slack))
              .measure(near, Progress.SILENT)
              .quantities());
    }
  }

  private MeasureOptions moved(MeasureOptions options, double by) {
    return options
        .withGauges(List.of())
        .withFragments(
            new MeasureOptions.FragmentRule(
                isClose() ? (Double) (link + 2 * by) : options.fragments().link(),
                options.fragments().minParticles()))
        .withPlanes(
            options.planes().stream()
                .map(
                    plane ->
                        new Plane(
                            Vectors.plus(
                                plane.point(), by / Vectors.norm(plane.normal()), plane.normal()),
                            plane.normal()))
                .toList());
  }

  /** Tells whether the model's fragments are the run's. */
  boolean isClose() {
    return slack < CLOSE * link;
  }

  Value at(Quantity quantity, int time) {
    Value plain = frames.at(quantity, time);
    boolean predicted = playback.isPredicted(all.times()[time]);
    if (quantity.isOutcome()
        && !(slack < CLOSE * CLOSE * link)
        && !Double.isNaN(all.series(quantity.owner().its(Aspect.SETTLED))[time])) {
      return new Value.Unknown(
          playback.isPredicted(playback.end())
              ? "outcomes are predicted only for the end, from the runs' own"
              : SMOOTHED);
    }
    if (!(plain instanceof Value.Measured measured)) {
      return plain;
    }
    double value = measured.value();
    double least = quantity.isSigned(playback.fields()) ? Double.NEGATIVE_INFINITY : 0;
    boolean pieces =
        quantity.needsFragments() || (quantity.isOf(Kind.LOAD) && !quantity.is(Aspect.MOMENTUM));
    boolean coming =
        Stream.of(Aspect.COMING_MASS, Aspect.COMING_MOMENTUM, Aspect.COMING_ENERGY)
            .anyMatch(quantity::is);
    if (coming || ((pieces || quantity.needsPlanes()) && (predicted || Double.isInfinite(slack)))) {
      return new Value.Estimated(value, least, Double.POSITIVE_INFINITY);
    }
    if (pieces && !isClose()) {
      return new Value.Unknown(SMOOTHED);
    }
    var range = new DoubleSummaryStatistics();
    range.accept(value);
    others.stream()
        .filter(other -> time < other.times().length)
        .mapToDouble(other -> other.series(quantity)[time])
        .filter(Double::isFinite)
        .forEach(range);
    double error = errors.get(time).of(quantity, all, time);
    error = Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
    return error == 0 && range.getMin() == range.getMax() && !predicted
        ? plain
        : new Value.Estimated(
            value, Math.max(least, range.getMin() - error), range.getMax() + error);
  }
}
