package org.onlydense.io.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.onlydense.io.InputException;
import org.onlydense.io.ParticleState;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.arrays.ConstantArrays;
import org.onlydense.io.arrays.InventoryBuilder;
import org.onlydense.io.arrays.MassChoice;
import org.onlydense.io.arrays.NonFinite;
import org.onlydense.io.arrays.Step;
import org.onlydense.io.format.Ghosts;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.identity.BodySources;
import org.onlydense.io.identity.Continuity;
import org.onlydense.io.names.ArrayNames;
import org.onlydense.io.periodic.WrapDetector;
import org.onlydense.io.series.FrameData;
import org.onlydense.io.series.Series;
import org.onlydense.io.state.Medians;
import org.onlydense.io.state.Motion;
import org.onlydense.io.state.MotionBounds;
import org.onlydense.io.state.RowMap;
import org.onlydense.io.state.RunOverview;
import org.onlydense.io.state.StateReader;
import org.onlydense.io.state.Tracers;

/** One pass over some frames of a run, in order, with everything that it shows. */
final class Scan {
  /**
   * A run is scanned whole if it has no more rows than this, which takes about a second as text.
   * Opening a file counts as {@link #ROWS_PER_FILE} rows.
   */
  private static final long SMALL_RUN = 3_000_000;

  private static final int ROWS_PER_FILE = 2000;

  /** A larger run is scanned at 8 to 24 frames, with about this many rows in all. */
  private static final int SAMPLED_ROWS = 400_000;

  final Series series;
  final int start;
  final FrameData first;
  final StateReader reader;
  final NoteLog notes = new NoteLog();
  final List<InputException> problems = new ArrayList<>();
  final Continuity continuity;
  final ConstantArrays constants;
  final BodySources origins;
  final NonFinite nonFinite;
  final MotionBounds bounds = new MotionBounds();
  final InventoryBuilder stock;
  final BitSet checked = new BitSet();
  final int[] tracers;

  /** Some steps from all through the run. */
  final List<Step> seen = new ArrayList<>();

  boolean moves;

  /** Whether a frame has particles that the first lacks, and the reader does not know. */
  boolean hasNewcomers;

  private final WrapDetector wraps = new WrapDetector();
  private final Plausibility plausibility;
  private final StrayStart stray = new StrayStart(this);
  private final List<Double> scales = new ArrayList<>();
  private final BitSet absentAtFirst = new BitSet();
  private int steps;
  private int mostGone;

  Scan(
      Series series,
      int start,
      FrameData first,
      StateReader reader,
      int[] tracers,
      ReadOptions options) {
    this.series = series;
    this.start = start;
    this.first = first;
    this.reader = reader;
    this.tracers = tracers;
    continuity = new Continuity(series, reader.matching(), options.allowJumps());
    constants =
        new ConstantArrays(
            first,
            reader,
            series.size() == 1,
            options.checkAll(),
            MassChoice.candidates(first, options.mass()));
    origins = new BodySources(reader.size());
    origins.enrol(first, reader.order(first), IntStream.range(0, first.size()).toArray());
    nonFinite = new NonFinite(series, reader, notes);
    stock = new InventoryBuilder(series, first);
    plausibility = new Plausibility(this, reader.size(), options.mass());
    checked.set(0, start);
  }

  boolean isSmall() {
    return (long) (series.size() - start) * (first.size() + ROWS_PER_FILE) <= SMALL_RUN;
  }

  /**
   * Scans a sample that includes the first and the last frame, or every frame up to the first
   * problem.
   *
   * @param seekBirths whether to stop at a frame with new particles, and not call it a problem
   */
  void run(boolean whole, boolean seekBirths) {
    var sample = new BitSet();
    sample.set(start);
    int[] kept =
        Tracers.pairs(
            start, series.size(), Math.max(4, Math.min(12, SAMPLED_ROWS / 2 / first.size())));
    Arrays.stream(kept).forEach(frame -> sample.set(frame, frame + 2));
    double[] times = series.times();
    Tracers previous = null;
    for (int f = start; f < series.size() && !(hasNewcomers && seekBirths); f++) {
      int frame = f;
      if (!sample.get(frame) && !((whole || isSmall()) && problems.isEmpty())) {
        continue;
      }
      Tracers now = series.read(frame, data -> look(frame, data)).orElse(null);
      checked.set(frame);
      if (previous != null && now != null && previous.frame() == frame - 1) {
        Motion motion = Motion.of(series, previous, now);
        steps++;
        if (Arrays.binarySearch(kept, frame - 1) >= 0) {
          seen.add(new Step(previous, now));
        }
        if (motion.step() > 0) {
          scales.add(motion.step() / (times[frame] - times[frame - 1]));
        }
        try {
          continuity.judge(previous, now, motion);
        } catch (InputException e) {
          problems.add(e);
        }
      }
      previous = now;
    }
    wraps.finish();
    if (problems.isEmpty() && !(hasNewcomers && seekBirths)) {
      plausibility.judge();
      stray.judge();
    }
    if (mostGone > 0) {
      notes.accept(
          "up to %d of %d particles are eroded or leave%s; they are masked from then on"
              .formatted(
                  mostGone,
                  reader.size(),
                  reader.roles().erosion() == null
                      ? ""
                      : " (flagged by '" + reader.roles().erosion() + "')"));
    }
  }

  /**
   * Reads and checks a frame. Throws if it cannot be decoded, and adds to {@link #problems} if it
   * cannot be fitted.
   */
  private Optional<Tracers> look(int frame, FrameData data) {
    data.notes().forEach(note -> notes.accept(note.text()));
    stock.add(frame, data);
    RowMap order;
    try {
      order = reader.order(data);
    } catch (InputException e) {
      data.points().load();
      reader.matching().keys(data);
      hasNewcomers |= isGrown(data);
      problems.add(series.endBefore(frame).map(e::adding).orElse(e));
      moves = true;
      constants.keepLabelsOnly();
      return Optional.empty();
    }
    List<String> velocity = reader.roles().velocityIn(data);
    if (velocity.isEmpty() && reader.roles().velocityName() != null) {
      notes.accept(
          "some frames lack the velocity, which a fit refuses; pass --velocity none to fit without it");
    }
    ParticleState state = reader.read(frame, data, order, velocity);
    count(frame, data, state.absent());
    plausibility.add(frame, data, order, state.absent());
    stray.add(frame, order);
    try {
      nonFinite.mend(frame, data, state);
      checkPresence(frame, order);
    } catch (InputException e) {
      problems.add(e);
    }
    if (frame == start) {
      absentAtFirst.or(state.absent());
    }
    int[] births = reader.roster().births();
    if (births.length == 0) {
      hasNewcomers |= absentAtFirst.stream().anyMatch(i -> !state.absent().get(i));
    } else if (frame > start) {
      int[] rows =
          IntStream.range(0, data.size()).filter(row -> births[order.slot(row)] == frame).toArray();
      constants.enrol(data, order, rows);
      origins.enrol(data, order, rows);
    }
    constants.meet(data);
    constants.compare(data, order, state.absent(), true);
    bounds.add(reader.reference(), state.displacement());
    wraps.add(frame, state);
    moves |= bounds.farthest > 0;
    return Optional.of(Tracers.of(frame, state, reader, tracers));
  }

  /** Throws if a particle that has left the run is back. */
  void checkPresence(int frame, RowMap order) {
    continuity.checkPresence(frame, reader.roster().departed(frame, order.missing()));
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean isGrown(FrameData data) {
    try {
      return reader.matching().including(data) != reader.matching();
    } catch (InputException e) {
      return false;
    }
  }

  private void count(int frame, FrameData data, BitSet absent) {
    LazyArray ghosts = data.arrays().get(ArrayNames.GHOSTS);
    if (ghosts != null
        && !absent.isEmpty()
        && Arrays.stream(ghosts.load().toDoubles()).anyMatch(Ghosts::hides)) {
      notes.accept("points that " + ArrayNames.GHOSTS + " hides are masked");
    } else {
      mostGone = Math.max(mostGone, reader.roster().departed(frame, absent).cardinality());
    }
  }

  boolean isWhole() {
    return checked.cardinality() == series.size();
  }

  /** Returns whether a particle seems to cross a periodic box. */
  boolean mayWrap() {
    try {
      return wraps.found(series, reader, bounds);
    } catch (InputException e) {
      return false;
    }
  }

  /**
   * Returns the time per unit of the series' own times, from positions and velocities, or NaN. Two
   * thirds of the steps that give one must agree within 10%, and be a quarter of all steps.
   */
  double fittedScale() {
    double median = Medians.of(scales.stream().mapToDouble(scale -> scale));
    long agreeing =
        scales.stream().filter(scale -> Math.abs(scale - median) < 0.1 * median).count();
    return 3 * agreeing >= 2L * scales.size() && 4 * agreeing >= steps ? median : Double.NaN;
  }

  RunOverview overview() {
    return new RunOverview(series, start, first, reader, bounds, moves);
  }
}
