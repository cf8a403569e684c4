package org.onlydense.rom.forecast.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.dynamics.DynamicsKind;
import org.onlydense.rom.dynamics.Effort;
import org.onlydense.rom.forecast.Anchor;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.rom.forecast.Calibration;
import org.onlydense.rom.forecast.Forecaster;
import org.onlydense.rom.forecast.Frames;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.forecast.Selection;
import org.onlydense.rom.forecast.VelocityScale;
import org.onlydense.rom.forecast.bodies.Partition;
import org.onlydense.rom.forecast.bodies.Partitioner;
import org.onlydense.rom.forecast.mixture.MixtureFitter.Stage;
import org.onlydense.rom.forecast.walls.FlowShare;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.metrics.Score;
import org.onlydense.rom.snapshots.Footprint;
import org.onlydense.rom.snapshots.SnapshotStore;

/**
 * Backtests one run of moving particles by rolling the origin forward (Tashman, 2000). The origins
 * are at three quarters of the run, at three quarters of that, and so on. From the earliest on,
 * each gets the forecast that a fit of its frames would make, with weights from the origins before
 * it. The run's end is the last such origin, and its forecast is the model's.
 */
public final class RollingOriginBacktest implements Selection {
  private static final String STAGE = "Backtesting forecasts";

  /** The earliest origin is then at 13% of the run, and the one at 24% has two before it. */
  private static final int ORIGINS = 7;

  /** Networks are trained anew at each origin, so they get fewer. */
  private static final int TRAINED_ORIGINS = 3;

  private static final int LEAST_FRAMES = 4;

  /** Gives a mean square to about 1%, and the share inside a radius to 0.3%. */
  private static final int MOST_PARTICLES = 8192;

  /** How many frames are scored between two origins, besides the first. */
  private static final int FRAMES_A_STAGE = 8;

  private static final int REPORTED_FRAMES = 64;

  /** The first step is scored from this many origins, in the last eighth of the run. */
  private static final int ONE_STEP_ORIGINS = 2;

  /** A mixture with under this share of the ballistic squared error is trusted to add energy. */
  private static final double UNDERSTOOD = 0.01;

  private final DynamicsKind kind;
  private final BacktestSample sample;
  private final double spacing;

  /** The latest first. */
  private final List<Stage> stages = new ArrayList<>();

  private final List<Backtest.Stop> stops = new ArrayList<>();
  private final ForecastOrigin end;
  private final Partition partition;
  private final WallTests walls;
  private final @Nullable FlowShare flow;
  private final Map<Integer, List<Member>> general = new HashMap<>();
  private final boolean gainedEnergy;
  private Forecaster.Evidence evidence = Forecaster.Evidence.none(Forecaster.Evidence.TOO_SHORT);

  /**
   * Runs the backtests. Fragments are found among all particles, of which three frames are read for
   * each origin; everything else uses a sample.
   *
   * @param modes the model's number of modes, by field
   */
  public RollingOriginBacktest(
      Body body,
      SnapshotStore all,
      SnapshotStore part,
      int[] sampled,
      int[] modes,
      DynamicsKind kind,
      Effort effort,
      Progress progress) {
    progress.update(STAGE, 0);
    this.kind = kind;
    List<Field> fields = all.fields();
    double[] times = all.runs().get(0).times();
    int[] within = draw(sampled.length, effort.seed());
    int[] chosen = Arrays.stream(within).map(j -> sampled[j]).toArray();
    Frames frames = Frames.of(part, 0).select(fields, within).remembered(Footprint.heapBytes() / 4);
    Body few = body.select(chosen);
    boolean huge = body.size() > Partitioner.MOST_PARTICLES;
    if (huge) {
      progress.note(
          "with over %d particles, forecasts look for neither fragments nor contacts"
              .formatted(Partitioner.MOST_PARTICLES));
    }

    spacing = body.spacing();
    BiFunction<Double, double[], Partitioner> ofAll =
        (pace, until) ->
            ForecastOrigin.partition(body, huge, fields, pace, until, Frames.of(all::read));
    BiFunction<Double, double[], Partition> ofFew =
        (pace, until) ->
            huge
                ? ForecastOrigin.partition(few, true, fields, pace, until, frames).all()
                : ofAll.apply(pace, until).select(chosen);
    sample = new BacktestSample(fields, few, times, frames, modes, ofFew);
    end = new ForecastOrigin(sample, times.length);
    walls =
        new WallTests(
            body, Frames.of(all::read), sample, chosen, end.pace, kind == DynamicsKind.AUTO);
    int[] counts = counts(times.length);
    for (int k = counts.length - 1; k > 0; k--) {
      test(counts, k, effort.share(1.0 / k));
      progress.update(STAGE, 1 - k / (double) counts.length);
    }
    flow = WallTests.worthwhile(walls.share(end));
    partition = ofAll.apply(end.pace, times).all();
    evidence =
        new Forecaster.Evidence(
            evidence.backtest(), calibration(end).orElse(null), evidence.untested());
    mixed().forEach(field -> general.put(field, general(end, field)));
    gainedEnergy = end.gainedEnergy();
    progress.update(STAGE, 1);
  }

  private static int[] draw(int count, long seed) {
    var random = new Random(seed);
    return IntStream.range(0, count).filter(i -> random.nextInt(count) < MOST_PARTICLES).toArray();
  }

  private boolean trains() {
    return kind != DynamicsKind.AUTO && kind != DynamicsKind.LINEAR;
  }

  /** Returns the number of frames of the run, and then of each origin. */
  private int[] counts(int frames) {
    return IntStream.iterate(frames, n -> n == frames || n >= LEAST_FRAMES, n -> n * 3 / 4)
        .limit(1 + (trains() ? TRAINED_ORIGINS : ORIGINS))
        .toArray();
  }

  /** Returns the frames to score after origin {@code k}, through some stages. */
  private static int[] scored(int[] counts, int k, int stages) {
    return IntStream.range(Math.max(0, k - stages), k)
        .flatMap(s -> Arrays.stream(Vectors.spread(counts[s + 1], counts[s], FRAMES_A_STAGE)))
        .flatMap(frame -> IntStream.of(counts[k], frame))
        .distinct()
        .sorted()
        .toArray();
  }

  private IntStream mixed() {
    return IntStream.range(0, sample.fields().size())
        .filter(f -> sample.fields().get(f).role() != Field.Role.VELOCITY);
  }

  private List<Member> general(ForecastOrigin origin, int field) {
    return Member.general(kind, field == 0, origin.signal(field));
  }

  private void test(int[] counts, int k, Effort effort) {
    var origin = new ForecastOrigin(sample, counts[k]);
    if (!origin.moved()) {
      evidence =
          Forecaster.Evidence.none(
              "nothing moved in the first three quarters of the run, from which a backtest learns");
      return;
    }
    FlowShare share = walls.share(origin);
    MixtureDynamics dynamics = dynamics(origin, effort).with(WallTests.worthwhile(share));
    int[] advised = scored(counts, k, MixtureFitter.EMPHASIS.length);
    int[] frames =
        k > 1 ? scored(counts, k, k) : Vectors.spread(counts[1], counts[0], REPORTED_FRAMES);
    var hindcast =
        new Hindcast(
            origin,
            dynamics,
            walls.forecast(origin, origin.evolution(dynamics), share, advised),
            frames);
    if (hindcast.errors.isEmpty()) {
      evidence =
          Forecaster.Evidence.none(
              "no particle was there both before and in the last quarter of the run, which a backtest predicts");
      return;
    }
    Double coverage = calibration(origin).map(hindcast::coverage).orElse(null);
    if (k == 1 || stages.size() > 1) {
      stops.add(
          new Backtest.Stop(
              origin.times[origin.last()],
              hindcast.worst() / spacing,
              hindcast.curves().ratio(sample.fields().get(0)),
              coverage));
    }

    Map<Integer, MemberErrors> errors = new HashMap<>();
    for (Mixture mixture : dynamics.mixtures()) {
      errors.put(
          mixture.field(), new MemberErrors(origin, mixture.field(), mixture.members(), advised));
    }
    stages.add(0, new Stage(hindcast, errors));
    if (k == 1) {
      Backtest report =
          hindcast
              .curves()
              .report(
                  sample.fields().get(0),
                  dynamics.names().get(0),
                  sample.body().size(),
                  coverage,
                  oneStep(hindcast, effort),
                  List.of(),
                  spacing,
                  List.copyOf(stops));
      evidence = new Forecaster.Evidence(report, null, "");
    }
  }

  private List<Stage> earlier() {
    return stages.subList(0, Math.min(stages.size(), MixtureFitter.EMPHASIS.length));
  }

  private MixtureDynamics dynamics(ForecastOrigin origin, Effort effort) {
    return dynamics(
        origin, origin.lookback, field -> general(origin, field), origin.gainedEnergy(), effort);
  }

  /** Makes the dynamics at an origin, for the basis whose coefficients the lookback holds. */
  private MixtureDynamics dynamics(
      ForecastOrigin origin,
      Lookback lookback,
      IntFunction<List<Member>> general,
      boolean gained,
      Effort effort) {
    List<Mixture> mixtures = new ArrayList<>();
    int[] fields = mixed().toArray();
    for (int field : fields) {
      List<Member> members = new ArrayList<>(general.apply(field));
      members.addAll(
          Member.fitted(
              kind,
              field == 0,
              lookback.past(false, sample.fields(), field, origin.pace, origin.span()),
              effort.share(1.0 / (fields.length - mixtures.size()))));

      mixtures.add(MixtureFitter.mixture(origin, field, members, earlier()));
    }
    boolean understood =
        mixtures.get(0).groups().stream().anyMatch(g -> g.share() > 0.5 && g.doubt() < UNDERSTOOD);
    return new MixtureDynamics(mixtures, origin.pace, origin.span(), gained || understood, null);
  }

  private Optional<Calibration> calibration(ForecastOrigin origin) {
    return UncertaintyCalibrator.of(origin, earlier().stream().map(Stage::hindcast).toList());
  }

  /**
   * Scores the first step as a forecast takes it: with a basis and dynamics that know every frame
   * before it. Those of an earlier origin would do far worse than any fit does, so only a network,
   * which is costly to train again, is taken from there.
   */
  private List<Backtest.OneStep> oneStep(Hindcast latest, Effort effort) {
    if (trains()) {
      return Hindcast.firstStep(latest.origin, latest.dynamics);
    }
    int frames = sample.times().length;
    List<Backtest.OneStep> steps = new ArrayList<>();
    for (int count : Vectors.spread(frames * 7 / 8, frames, ONE_STEP_ORIGINS)) {
      var origin = new ForecastOrigin(sample, count);
      steps.addAll(Hindcast.firstStep(origin, dynamics(origin, effort)));
    }
    return steps.stream()
        .collect(
            Collectors.groupingBy(Backtest.OneStep::field, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(
            own ->
                new Backtest.OneStep(
                    own.get(0).field(),
                    Score.mean(own.stream().map(Backtest.OneStep::model).toList()),
                    Score.mean(own.stream().map(Backtest.OneStep::unchanged).toList())))
        .toList();
  }

  @Override
  public Forecaster refit(
      List<Field> fields, List<History> runs, Effort effort, Progress progress) {
    VelocityScale.warn(end.pace, fields, progress);
    MixtureDynamics dynamics =
        dynamics(
            end,
            Lookback.of(runs.get(0)),
            field -> Objects.requireNonNull(general.get(field)),
            gainedEnergy,
            effort);
    return new Forecaster(dynamics.with(flow), evidence);
  }

  @Override
  public Anchor complete(Anchor anchor) {
    return anchor.with(partition).with(walls.at(end.last()));
  }
}
