package org.onlydense.rom.fit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Deadline;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.dynamics.DynamicsKind;
import org.onlydense.rom.dynamics.Effort;
import org.onlydense.rom.forecast.Anchor;
import org.onlydense.rom.forecast.Forecaster;
import org.onlydense.rom.forecast.Frames;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.forecast.RestingBodies;
import org.onlydense.rom.forecast.Selection;
import org.onlydense.rom.forecast.mixture.RollingOriginBacktest;
import org.onlydense.rom.forecast.reduced.DynamicsSelector;
import org.onlydense.rom.forecast.reduced.FoldBasis;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.network.Device;
import org.onlydense.rom.snapshots.SnapshotStore;

/**
 * What a fit does about forecasts: it backtests, then fits the choice on the model's basis.
 *
 * @param deadline that of the whole fit, of which this takes shares
 */
public record DynamicsFitter(
    Dataset data, FitSettings settings, Deadline deadline, Progress progress) {
  /** The training steps of a network that was asked for by name, and of one that auto tries. */
  private static final int STEPS = 600;

  private static final int TRIAL_STEPS = 100;

  /** From this many runs on, networks can win, and get a step for each frame. */
  private static final int MANY_RUNS = 16;

  /** The runs of a set get anchors up to this many particles in all, which take about 5 MB. */
  private static final int MOST_ANCHORED = 1_000_000;

  /** What a model keeps in order to forecast. */
  public record Result(Forecaster forecaster, Section anchor) {}

  /**
   * Runs the backtests. This may run beside the training of the basis.
   *
   * @param all every particle; a frame is costly to read
   * @param sample the particles {@code sampled}, drawn uniformly
   */
  public Selection backtest(
      SnapshotStore all, SnapshotStore sample, int[] sampled, FoldBasis basis) {
    if (data.runs().size() == 1
        && data.parameters().isEmpty()
        && Fields.of(data.fields()).moves()) {
      return new RollingOriginBacktest(
          data.body(),
          all,
          sample,
          sampled,
          basis.modes(),
          settings.dynamics(),
          effort(0.45),
          progress);
    }
    var staying = new BitSet();
    staying.set(0, sampled.length);
    IntStream.range(0, all.frames()).forEach(frame -> staying.andNot(sample.absent(frame)));
    // If no particle stays, the values that stand in for the absent ones are all there is.
    if (staying.isEmpty() || staying.cardinality() == sampled.length) {
      return select(sample, basis);
    }
    try (SnapshotStore part = sample.select(staying.stream().toArray(), settings.scratch())) {
      return select(part, basis);
    }
  }

  private Selection select(SnapshotStore store, FoldBasis basis) {
    double share =
        settings.dynamics() == DynamicsKind.AUTO && data.runs().size() < MANY_RUNS ? 0.25 : 0.45;
    return DynamicsSelector.run(store, basis, settings.dynamics(), effort(share), progress)
        .select();
  }

  /** Fits the final dynamics; {@code modes} has an entry for each field. */
  public Result refit(
      Selection selection, SnapshotStore all, List<ModeMatrix> modes, List<History> histories) {
    List<Anchor> anchors = new ArrayList<>();
    boolean affordable = (long) histories.size() * data.body().size() <= MOST_ANCHORED;
    for (int r = 0; r < histories.size() && (affordable || histories.size() == 1); r++) {
      History run = histories.get(r);
      anchors.add(Anchor.of(data.fields(), modes, run, run.interval(), Frames.of(all, r)));
    }
    Anchor anchor =
        anchors.size() == 1
            ? selection.complete(anchors.get(0))
            : Anchor.ofRuns(
                IntStream.range(0, anchors.size())
                    .mapToObj(
                        r ->
                            RestingBodies.added(
                                anchors.get(r),
                                data.body(),
                                data.fields(),
                                histories.get(r),
                                Frames.of(all, r)))
                    .toList());
    Forecaster forecaster = selection.refit(data.fields(), histories, effort(0.5), progress);
    return new Result(forecaster.withLimits(all), anchor.store());
  }

  private Effort effort(double share) {
    int frames = data.runs().stream().mapToInt(run -> run.times().length).sum();
    boolean auto = settings.dynamics() == DynamicsKind.AUTO;
    int steps = Math.max(auto ? TRIAL_STEPS : STEPS, data.runs().size() < MANY_RUNS ? 0 : frames);
    int asked = Objects.requireNonNullElse(settings.steps(), steps);
    // With auto, a large step count is meant for the basis.
    return new Effort(
        auto ? Math.min(steps, asked) : asked,
        deadline.share(share),
        settings.seed(),
        // These networks are so small that they would wait on a GPU, unless it is asked for by
        // name.
        settings.device() == Device.GPU ? Device.GPU : null);
  }
}
