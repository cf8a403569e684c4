package org.onlydense.io.periodic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.onlydense.io.InputException;
import org.onlydense.io.ParticleState;
import org.onlydense.io.PeriodicBox;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.series.FrameData;
import org.onlydense.io.state.ArrayLookup;
import org.onlydense.io.state.Decimals;
import org.onlydense.io.state.ImageCounts;
import org.onlydense.io.state.MotionBounds;
import org.onlydense.io.state.RunOverview;
import org.onlydense.io.state.StateReader;

/**
 * A run's periodic box and the crossings of its faces. The box is the user's, the files', or found
 * from the jumps.
 *
 * @param box the box to put results back in; none if it changes during the run
 * @param problem why the crossings cannot be undone
 */
public record Periodicity(
    PeriodicBox box, ImageCounts images, String evidence, Optional<InputException> problem) {
  public static final Periodicity NONE =
      new Periodicity(
          PeriodicBox.NONE,
          ImageCounts.NONE,
          "none is stated, and no jumps show one",
          Optional.empty());

  /** LAMMPS's columns for the image of each particle. */
  private static final List<String> FLAGS = List.of("ix", "iy", "iz");

  /** Reads every frame of a run that is periodic or shows signs of it, and none of any other. */
  public static Periodicity of(
      RunOverview run, BooleanSupplier mayWrap, ReadOptions options, List<String> notes) {
    double[] given = options.periods().stream().mapToDouble(period -> period).toArray();
    PeriodicBox stated = stated(run.first()).orElse(PeriodicBox.NONE);
    if (given.length > 0 && Arrays.stream(given).allMatch(period -> period == 0)) {
      return NONE;
    }
    if (stated.isPeriodic() && (given.length == 0 || Arrays.equals(given, stated.periods()))) {
      return ofFiles(run, stated, notes);
    }
    List<String> changes = new ArrayList<>();
    double[] periods =
        given.length > 0
            ? given
            : mayWrap.getAsBoolean() ? search(run, notes, changes) : new double[3];
    if (!changes.isEmpty()) {
      String cause =
          "the periodic box changes during the run, and the files do not state it: "
              + changes.get(0);
      return new Periodicity(
          PeriodicBox.NONE,
          ImageCounts.NONE,
          cause,
          Optional.of(
              new InputException(
                  run.first().file(),
                  cause
                      + ". Have the solver write unwrapped positions, or each frame's box in the field array "
                      + PeriodicBox.ARRAY
                      + "; or read a part with --frames")));
    }
    if (Arrays.stream(periods).allMatch(period -> period == 0)) {
      return NONE;
    }
    var residuals = new Residuals(run);
    PeriodicBox shape = PeriodicBox.of(new double[3], periods);
    ImageCounts images = count(run, residuals, periods, frame -> shape);
    double[] origin = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      if (periods[axis] > 0) {
        if (images.hasCrossings() && residuals.bounds.extent(axis) > 1.2 * periods[axis]) {
          throw new InputException(
              run.first().file(),
              "the particles span %.6g along %s, so %.6g is not their period; leave out --period to have it found"
                  .formatted(residuals.bounds.extent(axis), "xyz".charAt(axis), periods[axis]));
        }
        origin[axis] =
            options.boxOrigin().isEmpty()
                ? origin(residuals.bounds, axis, periods[axis], run.reader().reference())
                : options.boxOrigin().get(axis);
      }
    }
    PeriodicBox box = PeriodicBox.of(origin, periods);
    String source =
        given.length > 0 ? "as given" : "found from the jumps of particles; set it with --period";
    notes.add(note(box, source));
    return new Periodicity(box, images, source, Optional.empty());
  }

  /** Tells whether the files or the user give a box. */
  public static boolean isStated(FrameData first, ReadOptions options) {
    return options.periods().stream().anyMatch(period -> period > 0) || stated(first).isPresent();
  }

  private static String note(PeriodicBox box, String source) {
    return "the box is periodic along %s (%s). Motion is unwrapped for the fit, and positions are written back inside the box"
        .formatted(box, source);
  }

  private static Optional<PeriodicBox> stated(FrameData frame) {
    try {
      return frame.fieldArrays().stream()
          .filter(array -> array.name().equals(PeriodicBox.ARRAY))
          .findFirst()
          .map(array -> PeriodicBox.ofArray(array.load().toDoubles()));
    } catch (IllegalArgumentException e) {
      throw new InputException(
          frame.file(),
          "its field array " + PeriodicBox.ARRAY + " is unusable: " + e.getMessage(),
          e);
    }
  }

  private static Periodicity ofFiles(RunOverview run, PeriodicBox first, List<String> notes) {
    Set<PeriodicBox> seen = new HashSet<>(Set.of(first));
    IntFunction<PeriodicBox> boxes =
        frame -> {
          PeriodicBox box = run.series().read(frame, Periodicity::stated).orElse(first);
          seen.add(box);
          return box;
        };
    boolean flagged =
        IntStream.range(0, 3)
                .allMatch(
                    axis ->
                        first.periods()[axis] == 0
                            || !run.bounds().isExtended(axis)
                            || hasFlag(run.first(), axis))
            && IntStream.range(0, 3).anyMatch(axis -> hasFlag(run.first(), axis));
    ImageCounts images =
        flagged ? read(run, boxes) : count(run, new Residuals(run), first.periods(), boxes);
    String source = flagged ? "from the files, with their image flags" : "from the files";
    notes.add(
        seen.size() == 1
            ? note(first, source)
            : "the periodic box changes during the run (%s). Motion is unwrapped for the fit, and positions are written unwrapped"
                .formatted(source));
    return new Periodicity(
        seen.size() == 1 ? first : PeriodicBox.NONE, images, source, Optional.empty());
  }

  private static boolean hasFlag(FrameData frame, int axis) {
    return frame.arrays().containsKey(FLAGS.get(axis))
        && ArrayLookup.isScalar(frame.array(FLAGS.get(axis)));
  }

  /** Takes each step to be the shortest that the velocities allow: the minimum image convention. */
  private static ImageCounts count(
      RunOverview run, Residuals residuals, double[] periods, IntFunction<PeriodicBox> boxes) {
    var images = new ImageCounts(run.start(), run.reader().size());
    residuals.forEach(
        periods,
        (frame, r, absent) -> {
          PeriodicBox box = boxes.apply(frame);
          images.add(
              box,
              i ->
                  (int)
                      -Math.rint(
                          box.span(i % 3, r[i - i % 3], r[i - i % 3 + 1], r[i - i % 3 + 2])));
        });
    return images;
  }

  /** Takes the images from the files, counted from each particle's first frame. */
  private static ImageCounts read(RunOverview run, IntFunction<PeriodicBox> boxes) {
    StateReader reader = run.reader();
    var images = new ImageCounts(run.start(), reader.size());
    List<String> names =
        IntStream.range(0, 3)
            .filter(axis -> hasFlag(run.first(), axis))
            .mapToObj(FLAGS::get)
            .toList();
    int[] last = new int[3 * reader.size()];
    var seen = new BitSet();
    PeriodicBox earlier = boxes.apply(run.start());
    for (int frame = run.start(); frame < run.series().size(); frame++) {
      ParticleState state;
      try {
        state = reader.read(run.series(), frame, names);
      } catch (InputException reportedBySurvey) {
        break;
      }
      float[][] flags =
          FLAGS.stream()
              .map(name -> state.fields().getOrDefault(name, new float[reader.size()]))
              .toArray(float[][]::new);
      PeriodicBox box = boxes.apply(frame);
      last = ImageCounts.flipped(last, earlier, box);
      earlier = box;
      int[] change = new int[last.length];
      for (int i = 0; i < last.length; i++) {
        if (!state.absent().get(i / 3)) {
          change[i] = seen.get(i) ? (int) flags[i % 3][i / 3] - last[i] : 0;
          last[i] = (int) flags[i % 3][i / 3];
          seen.set(i);
        }
      }
      if (frame > run.start()) {
        images.add(box, i -> change[i]);
      }
    }
    return images;
  }

  private static double[] search(RunOverview run, List<String> notes, List<String> changes) {
    double[] extents = run.bounds().extents();
    double[] times = run.series().times();
    List<PeriodSearch> axes =
        IntStream.range(0, 3).mapToObj(axis -> new PeriodSearch(axis, extents)).toList();
    int[] extended = IntStream.range(0, 3).filter(run.bounds()::isExtended).toArray();
    var residuals = new Residuals(run);
    residuals.forEach(
        extents,
        (frame, values, absent) ->
            Arrays.stream(extended)
                .forEach(
                    axis -> axes.get(axis).add(times[frame] - times[frame - 1], values, absent)));
    double[] periods = new double[3];
    for (int axis : extended) {
      axes.get(axis).change().ifPresent(changes::add);
      periods[axis] =
          exact(
              run.first(),
              axis,
              axes.get(axis).period(residuals.bounds, run.reader().roles().velocityName() != null));
      if (periods[axis] == 0 && axes.get(axis).hasJumps()) {
        notes.add(
            "some particles jump across the domain along %s, but no period explains it; if the box is periodic, give its size with --period"
                .formatted("xyz".charAt(axis)));
      }
    }
    return periods;
  }

  /**
   * A snapshot states the size of its box also if that is not periodic, so it counts once jumps
   * confirm it.
   */
  private static double exact(FrameData frame, int axis, double estimate) {
    return frame.fieldArrays().stream()
        .filter(array -> array.name().equals(PeriodicBox.SIZE))
        .map(array -> array.load().toDoubles())
        .filter(sides -> sides.length == 1 || sides.length == 3)
        .mapToDouble(sides -> sides[axis % sides.length])
        .filter(side -> Math.abs(side - estimate) < 0.05 * side)
        .findFirst()
        .orElse(estimate);
  }

  /**
   * Any origin that holds all positions gives them back; boxes usually start or are centred at 0.
   */
  private static double origin(MotionBounds bounds, int axis, double period, double[] reference) {
    if (bounds.extent(axis) == 0 || bounds.extent(axis) > 1.2 * period) {
      return IntStream.range(0, reference.length / 3)
          .mapToDouble(i -> reference[3 * i + axis])
          .min()
          .orElse(0);
    }
    double low = Math.min(bounds.low[axis], bounds.high[axis] - period) - bounds.rounding(axis);
    double high = Math.max(bounds.low[axis], bounds.high[axis] - period) + bounds.rounding(axis);
    return DoubleStream.of(0, -period / 2)
        .filter(usual -> usual >= low && usual <= high)
        .findFirst()
        .orElse(Decimals.shortest(low, high));
  }
}
