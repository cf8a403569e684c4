package org.onlydense.rom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Checkpoint;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.basis.FittedBasis;
import org.onlydense.rom.bound.CorrectionFitter;
import org.onlydense.rom.bound.Corrections;
import org.onlydense.rom.bound.FieldBounds;
import org.onlydense.rom.data.Background;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.fit.BasisStage;
import org.onlydense.rom.fit.BoundFitter;
import org.onlydense.rom.fit.Capacity;
import org.onlydense.rom.fit.DynamicsFitter;
import org.onlydense.rom.fit.FitSettings;
import org.onlydense.rom.fit.PodStage;
import org.onlydense.rom.fit.Reconstruction;
import org.onlydense.rom.fit.Schedule;
import org.onlydense.rom.fit.SingleReading;
import org.onlydense.rom.fit.Warnings;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.forecast.Selection;
import org.onlydense.rom.forecast.VelocityScale;
import org.onlydense.rom.forecast.reduced.FoldBasis;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.metrics.Score;
import org.onlydense.rom.metrics.WorstError;
import org.onlydense.rom.network.Device;
import org.onlydense.rom.network.NativeRuntime;
import org.onlydense.rom.replay.FieldLimits;
import org.onlydense.rom.replay.Shown;
import org.onlydense.rom.snapshots.Samples;
import org.onlydense.rom.snapshots.SnapshotStore;
import org.onlydense.rom.snapshots.Staging;

/**
 * The steps of a fit: sample, POD, train the bases beside the backtests, project, refit the
 * dynamics.
 */
final class ModelFitter {
  private static final int LEAST_FRAMES = 3;

  private final Dataset data;
  private final FitOptions options;
  private final FitSettings settings;
  private final Warnings progress;
  private final Schedule schedule;

  /**
   * The settings decide the fit; of the options only the checkpoint and the description are used.
   */
  ModelFitter(Dataset data, FitOptions options, FitSettings settings, Progress progress) {
    this.data = data;
    this.options = options;
    this.settings = settings;
    this.progress = new Warnings(progress);
    this.schedule = new Schedule(data, settings);
  }

  /** Fits the model, and shows the frames to {@code reader} while they can be read again. */
  ModelFile fit(Consumer<SnapshotStore> reader) {
    data.runs().forEach(ModelFitter::checkFrames);
    int[] frames = BasisStage.frames(data, settings::learns);
    PodStage.checkModes(data, settings, frames.length);
    Capacity.check(data, PodStage.usualModes(settings));
    var guarantee = new BoundFitter(data, settings);
    Device device = options.chooseDevice(progress);
    if (settings.fitter().trainsNetwork()) {
      // Where it does not load, the fit is refused before any frame is read.
      NativeRuntime.load();
    }
    try (SnapshotStore store = open();
        Samples samples =
            new Samples(store, frames, settings.seed(), settings.scratch(), progress)) {
      var reading = new SingleReading(data, settings, store, samples, frames, progress);
      reader.accept(store);
      Checkpoint checkpoint = checkpoint(store);
      FieldBounds bounds = guarantee.resolve(store);
      if (!settings.fitter().trainsNetwork()) {
        store.widenBatches();
      }
      var stage =
          new BasisStage(
              data, settings, store, samples, bounds, schedule, device, checkpoint, progress);
      int[] modes = stage.begin(reading);
      var folds = new FoldBasis(modes, j -> Arrays.binarySearch(frames, j) >= 0, settings.seed());
      Samples.Sample uniform = samples.uniform();
      try (var backtests =
          new Background<>(
              held -> dynamics(held).backtest(store, uniform.store(), uniform.points(), folds))) {
        BasisStage.Result learnt = stage.finish();
        Reconstruction result = learnt.saved();
        List<FittedBasis> bases = result.bases();
        CorrectionFitter.Result corrected =
            guarantee.correct(store, samples.weighted(), bounds, bases, result, progress);
        store.endPasses();

        List<FitReport.FieldReport> reports = new ArrayList<>();
        for (int f = 0; f < data.fields().size(); f++) {
          Field field = data.fields().get(f);
          WorstError worst =
              corrected != null && bounds.has(f)
                  ? Objects.requireNonNull(corrected.worst().get(f))
                  : result.worst(f);
          Double bound = bounds.has(f) ? (Double) bounds.limits()[f] : null;
          double scale =
              field.role() == Field.Role.DISPLACEMENT ? data.body().spacing() : store.range(f);
          reports.add(
              FitReport.FieldReport.of(
                  field.name(), settings.fitter().name(), learnt, f, worst, bound, scale));
        }
        return assemble(
            store,
            bases,
            runs(store, result),
            FieldLimits.of(store, samples.weighted().store(), progress),
            reports,
            corrected == null ? null : corrected.corrections(),
            backtests.join("Backtesting forecasts", progress),
            device);
      }
    }
  }

  private List<FittedRun> runs(SnapshotStore store, Reconstruction result) {
    return IntStream.range(0, data.runs().size())
        .mapToObj(
            r ->
                FittedRun.of(
                    data.runs().get(r).name(),
                    result.history(r),
                    IntStream.range(0, data.runs().get(r).times().length)
                        .filter(j -> !settings.learns(j))
                        .toArray(),
                    store.points(),
                    j -> store.absent(store.frame(r, j))))
        .toList();
  }

  private SnapshotStore open() {
    Optional<SnapshotStore> input = Staging.inPlace(data, SingleReading.suits(data, settings));
    Capacity.checkDisk(data, PodStage.usualModes(settings), input.isEmpty(), settings.scratch());
    return input.orElseGet(() -> Staging.stage(data, settings.scratch(), progress));
  }

  private DynamicsFitter dynamics(Progress listener) {
    return new DynamicsFitter(data, settings, schedule.whole(), listener);
  }

  private Checkpoint checkpoint(SnapshotStore store) {
    if (options.checkpoint == null) {
      return Checkpoint.none();
    }
    Map<String, String> words = options.describe();
    words.remove("budget");
    int labels =
        Arrays.hashCode(IntStream.range(0, store.points()).map(data.body()::label).toArray());
    String key =
        List.of(
                store.fingerprint(),
                Arrays.hashCode(data.body().positions()),
                labels,
                data.fields(),
                words)
            .toString();
    return Checkpoint.open(
        options.checkpoint, key, options.checkpointInterval.toNanos() / 1e9, progress);
  }

  private ModelFile assemble(
      SnapshotStore store,
      List<FittedBasis> bases,
      List<FittedRun> runs,
      List<FieldLimits> limits,
      List<FitReport.FieldReport> reports,
      @Nullable Corrections corrections,
      Selection selection,
      Device device) {

    List<History> histories = runs.stream().map(FittedRun::history).toList();
    List<ModeMatrix> modes =
        Fields.of(data.fields()).byField(bases.stream().map(FittedBasis::values).toList());
    DynamicsFitter.Result fitted = dynamics(progress).refit(selection, store, modes, histories);
    reports.forEach(this::checkTolerance);
    checkStandIn(reports.get(0));
    if (schedule.overran()) {
      progress.warn(
          "the fit took longer than its budget: reading, POD and projection alone need more");
    }
    var report =
        new FitReport(
            options.describe(),
            device.name().toLowerCase(Locale.ROOT),
            schedule.spent(),
            reports,
            progress.all());
    var reduction =
        new Reduction(
            data.body(),
            data.fields(),
            data.parameters(),
            bases.stream().map(FittedBasis::basis).toList(),
            modes,
            runs,
            fitted.forecaster(),
            fitted.anchor(),
            corrections,
            new Shown(
                limits,
                Fields.of(data.fields()).velocity().isPresent() ? VelocityScale.of(histories) : 0));
    return new ModelFile(reduction, report, null, null, Section.empty());
  }

  /** Backtests use POD in place of the basis, which is fair only if the two are about as good. */
  private void checkStandIn(FitReport.FieldReport field) {
    Score unseen = field.unseen();
    Score pod = field.pod();
    Double r2 = unseen == null ? null : unseen.r2();
    if (unseen != null
        && pod != null
        && r2 != null
        && r2 < 0.9999
        && unseen.mse() > 2 * pod.mse()) {
      progress.warn(
          "the basis is clearly worse than POD, with which forecasts are backtested, so the backtest and the uncertainty are optimistic");
    }
  }

  private void checkTolerance(FitReport.FieldReport field) {
    Double r2 = field.unseen() == null ? null : field.unseen().r2();
    if (settings.tolerance() != null && r2 != null && 1 - r2 > settings.tolerance()) {
      progress.warn(
          String.format(
              Locale.ROOT,
              "'%s' misses the tolerance on unseen frames: 1 - R2 is %.2g",
              field.name(),
              1 - r2));
    }
  }

  static void checkFrames(Run run) {
    if (run.times().length < LEAST_FRAMES) {
      throw new DataException(
          "%s: too few frames: it has %d and a fit needs at least %d"
              .formatted(run.name(), run.times().length, LEAST_FRAMES));
    }
  }
}
