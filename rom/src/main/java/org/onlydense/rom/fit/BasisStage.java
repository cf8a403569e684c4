package org.onlydense.rom.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.Checkpoint;
import org.onlydense.rom.basis.Basis;
import org.onlydense.rom.basis.FittedBasis;
import org.onlydense.rom.basis.OnePass;
import org.onlydense.rom.basis.Pod;
import org.onlydense.rom.basis.TrainingPlan;
import org.onlydense.rom.bound.FieldBounds;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.network.Device;
import org.onlydense.rom.snapshots.Samples;
import org.onlydense.rom.snapshots.Slab;
import org.onlydense.rom.snapshots.SnapshotStore;

/**
 * Learns the bases that a model saves, and scores a trial of each on frames that it did not see.
 * The trial of a table of modes is a POD of the sample. That of a network is trained first, and
 * goes on to learn the other frames.
 */
public final class BasisStage {
  /** A frame with a lower R² is not held well enough. */
  public static final double LEAST_R2 = 0.99;

  private static final int MOST_REDRAWS = 2;

  /** The saved bases, and by field the trial's scores and training steps. */
  public record Result(Reconstruction saved, List<FieldScores> unseen, List<Integer> steps) {}

  private final Dataset data;
  private final FitSettings settings;
  private final SnapshotStore store;
  private final Samples samples;
  private final FieldBounds bounds;
  private final Schedule schedule;
  private final Device device;
  private final Checkpoint checkpoint;
  private final Progress progress;
  private final int[] training;
  private final int[] learnt;
  private int round;
  private List<Pod> begun = List.of();
  private Optional<Slab> slab = Optional.empty();
  private double podSeconds;

  public BasisStage(
      Dataset data,
      FitSettings settings,
      SnapshotStore store,
      Samples samples,
      FieldBounds bounds,
      Schedule schedule,
      Device device,
      Checkpoint checkpoint,
      Progress progress) {
    this.data = data;
    this.settings = settings;
    this.store = store;
    this.samples = samples;
    this.bounds = bounds;
    this.schedule = schedule;
    this.device = device;
    this.checkpoint = checkpoint;
    this.progress = progress;
    training = frames(data, settings::fits);
    learnt = frames(data, settings::learns);
  }

  /** Returns the frames whose indices in their runs pass a test, numbered through all runs. */
  public static int[] frames(Dataset data, IntPredicate test) {
    int[] indices =
        data.runs().stream().flatMapToInt(run -> IntStream.range(0, run.times().length)).toArray();
    return IntStream.range(0, indices.length).filter(j -> test.test(indices[j])).toArray();
  }

  private boolean trainsTwice() {
    return settings.fitter().trainsNetwork() && learnt.length > training.length;
  }

  /** Makes the first POD, unless the reading has, and returns its number of modes by field. */
  public int[] begin(SingleReading reading) {
    List<Pod> made = reading.take();
    if (made.isEmpty()) {
      redrawWhereUnseen();
      decompose(trainsTwice() ? training : learnt);
    } else {
      round++;
      begun = made;
    }
    return Fields.of(data.fields()).byField(begun).stream().mapToInt(Pod::modes).toArray();
  }

  private void redrawWhereUnseen() {
    redraw(
        f ->
            IntStream.of(store.active(f))
                .filter(
                    j ->
                        Arrays.binarySearch(learnt, j) >= 0
                            && samples.weighted().store().moments(j, f).meanSquare()
                                < Samples.SEEN * store.moments(j, f).meanSquare())
                .toArray(),
        store::read);
  }

  public Result finish() {
    Trial trial = trainsTwice() ? trial() : null;
    if (trial != null) {
      decompose(learnt);
    }
    List<Basis> earlier = trial == null ? List.of() : trial.bases;
    Reconstruction saved = learn(earlier, false);
    for (int again = 0; again < MOST_REDRAWS && redraw(saved); again++) {
      // The old modes go first, since there may be no room for both.
      saved = null;
      decompose(learnt);
      saved = learn(earlier, false);
    }
    sayModes(saved);
    Trial scored = trial != null ? trial : Trial.of(saved, data.fields());
    return new Result(saved, scored.scores, scored.steps);
  }

  private Trial trial() {
    return Trial.of(learn(List.of(), true), data.fields());
  }

  private String suffix() {
    return round == 1 ? "" : ", pass " + round;
  }

  private void decompose(int[] frames) {
    round++;
    double before = schedule.spent();
    slab = PodStage.allowsOnePass(data, settings) ? store.slab() : Optional.empty();
    begun =
        new PodStage(
                data,
                store,
                samples,
                frames,
                settings,
                suffix(),
                slab.isPresent(),
                checkpoint,
                progress)
            .run(bounds);
    store.endPasses();
    podSeconds = slab.isPresent() ? 0 : schedule.spent() - before;
  }

  private Reconstruction learn(List<Basis> earlier, boolean isTrial) {
    List<Pod> pods =
        slab.map(all -> OnePass.run(begun, all, store::moments, progress).orElseThrow())
            .orElse(begun);
    begun = List.of();
    List<FittedBasis> bases = new ArrayList<>();
    for (int g = 0; g < pods.size(); g++) {
      var plan =
          new TrainingPlan(
              "Training " + pods.get(g).snapshots().name() + suffix(),
              settings.training(),
              settings.steps(),
              schedule.training(pods.subList(g, pods.size()), podSeconds, isTrial),
              settings.seed(),
              device,
              settings.scratch(),
              checkpoint,
              earlier.isEmpty() ? null : earlier.get(g),
              progress);
      bases.add(settings.fitter().fit(pods.get(g), plan));
    }
    return new Reconstruction(
        store,
        samples.weighted(),
        pods.stream().map(Pod::spectrum).toList(),
        bases,
        earlier.isEmpty() ? training : learnt,
        progress);
  }

  /** Draws the sample again if the modes that were enough for it miss frames of the whole run. */
  private boolean redraw(Reconstruction saved) {
    boolean helps = PodStage.servesWorstFrame(data, settings) && learnt.length == store.frames();
    return helps
        && redraw(
            f ->
                bounds.has(f) || saved.basis(f).values().modes() >= PodStage.MOST_MODES
                    ? new int[0]
                    : saved.below(f, LEAST_R2),
            saved::residual);
  }

  /**
   * Takes for each field the frames that were missed, and gives what was missed of a frame and
   * field.
   */
  private boolean redraw(IntFunction<int[]> missed, BiFunction<Integer, Integer, float[]> values) {
    List<int[]> frames =
        IntStream.range(0, samples.isWhole() ? 0 : data.fields().size()).mapToObj(missed).toList();
    int count = frames.stream().mapToInt(own -> own.length).sum();
    for (int f = 0; f < frames.size(); f++) {
      for (int frame : frames.get(f)) {
        progress.update("Sampling particles", 0);
        samples.favour(values.apply(frame, f), 0.5 / count);
      }
    }
    if (count > 0) {
      samples.redraw();
    }
    return count > 0;
  }

  private void sayModes(Reconstruction saved) {
    for (int[] group : Fields.of(data.fields()).groups()) {
      String name = saved.name(group[0]);
      int modes = saved.basis(group[0]).values().modes();
      if (settings.tolerance() != null) {
        progress.note("using " + modes + " modes for " + name);
      } else if (settings.modes() != null && modes < settings.modes()) {
        progress.warn(
            "the data can carry only %s modes for %s, so the model has that many"
                .formatted(modes, name));
      }
    }
    for (int f = 0;
        f < data.fields().size()
            && PodStage.servesWorstFrame(data, settings)
            && learnt.length == store.frames();
        f++) {
      int poor = bounds.has(f) ? 0 : saved.below(f, LEAST_R2).length;
      if (poor > 0) {
        progress.warn(
            "'%s' has an R2 under %s in %d of its frames, even with %d modes; --max-error holds any field"
                .formatted(
                    data.fields().get(f).name(), LEAST_R2, poor, saved.basis(f).values().modes()));
      }
    }
  }

  /** What is kept of a trial: not its values at the particles, which are large. */
  private record Trial(List<Basis> bases, List<FieldScores> scores, List<Integer> steps) {
    static Trial of(Reconstruction tried, List<Field> fields) {
      return new Trial(
          tried.bases().stream().map(FittedBasis::basis).toList(),
          IntStream.range(0, fields.size()).mapToObj(tried::scores).toList(),
          IntStream.range(0, fields.size()).mapToObj(f -> tried.basis(f).steps()).toList());
    }
  }
}
