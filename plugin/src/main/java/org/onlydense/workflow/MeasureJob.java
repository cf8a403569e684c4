package org.onlydense.workflow;

import static org.onlydense.rom.measure.Quantity.Aspect.PERFORATED;
import static org.onlydense.rom.measure.Quantity.Aspect.SETTLED;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ParticleRun;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.rom.measure.Quantities;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.measure.Quantity.Owner;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.workflow.export.ForecastTimes;
import org.onlydense.workflow.export.ModelPlayback;
import org.onlydense.workflow.export.Playback;
import org.onlydense.workflow.export.RequestedTimes;
import org.onlydense.workflow.measure.Measurement;
import org.onlydense.workflow.measure.Measurer;
import org.onlydense.workflow.measure.Questions;
import org.onlydense.workflow.measure.StudyFacts;
import org.onlydense.workflow.measure.SymmetryCheck;
import org.onlydense.workflow.model.InputRoles;
import org.onlydense.workflow.study.DesignParticles;
import org.onlydense.workflow.study.DesignPlayback;
import org.onlydense.workflow.study.Designs;
import org.onlydense.workflow.study.Screening;
import org.onlydense.workflow.text.NumberText;

/**
 * Measures files, a model's run or a design. A model's particles are smoothed, which can close a
 * hole or open one, so at a run's end the outcomes come from the simulations.
 */
final class MeasureJob {

  private static final String UNSTABLE =
      "the run seems to have gone unstable or died, so this is no pass";

  private final MeasureRequest request;
  private final Job job;
  private final MeasureOptions options;
  private Map<Quantity, Resolution> resolution = Map.of();

  MeasureJob(MeasureRequest request, Job job) {
    this.request = request;
    this.job = job;
    options = request.options();
  }

  MeasureResult run() {
    if (request.study.isListed()) {
      return ofStudy();
    }
    Model model = request.checkedModel().orElse(null);
    if (model == null) {
      return ofFiles();
    }

    MeasureRequest.refuse(
        request.until != null && request.times.length > 0, "give --until or --times, not both");
    job.naming(model);
    return request.design == null
        ? ofRun(model)
        : ofDesign(model, request.design.design(model, request.extrapolate, job));
  }

  private MeasureResult ofStudy() {
    return request.design == null
        ? new MeasureJob(request.listedRun(job), job).run()
        : new DesignValues(request, job).measure(request.design);
  }

  private MeasureResult ofFiles() {
    try (ParticleRun run = request.open(job)) {
      if (!options.planes().isEmpty()
          && run.frames() > 1
          && request.reading.frames().start() != 0) {
        job.note(
            "crossings count from the first frame that is read; to count from the start of the run, give all of it and choose frames with --times");
      }
      Playback frames = request.play(run);
      Measurement found =
          SymmetryCheck.measure(
              frames,
              InputRoles.of(run),
              options,
              RequestedTimes.frames(wanted(run.times()), run.times(), job),
              job);
      run.watch().requireUnchanged();
      double end = run.times()[run.frames() - 1];
      BiFunction<Quantity, Integer, Value> values = new FrameValues(found, end)::at;
      Screening.Finding fault =
          found.quantities().walls().isEmpty() ? null : instability(frames).orElse(null);
      if (fault != null) {
        job.warn(run.source() + " " + fault.why());
        values =
            noPass(
                values,
                j -> found.quantities().times()[j] > run.times()[fault.frames() - 1],
                UNSTABLE);
      }
      return result(found, end, values, true, Map.of());
    }
  }

  private static Optional<Screening.Finding> instability(Playback frames) {
    IntFunction<Snapshot> read =
        j -> {
          Playback.State state = frames.at(frames.times()[j]);
          return new Snapshot(state.values(), state.absent());
        };
    return Fields.of(frames.fields()).velocity().stream()
        .boxed()
        .findFirst()
        .flatMap(
            field ->
                Screening.alone(
                    Run.of("", frames.times(), read), frames.particles().body(), field));
  }

  /** Makes unknown, at some times, the outcomes that do not say that a wall has failed. */
  private static BiFunction<Quantity, Integer, Value> noPass(
      BiFunction<Quantity, Integer, Value> values, IntPredicate when, String why) {
    return (quantity, j) -> {
      Value value = values.apply(quantity, j);
      if (!quantity.isOutcome()
          || !when.test(j)
          || value instanceof Value.Unknown
          || (quantity.isYesOrNo() && isPositive(value))) {
        return value;
      }
      return quantity.is(SETTLED)
          ? (isPositive(values.apply(quantity.owner().its(PERFORATED), j))
              ? value
              : new Value.Measured(0))
          : new Value.Unknown(why);
    };
  }

  private double[] wanted(double[] frames) {
    return request.times.length > 0 ? request.times : Measurer.evenly(frames, request.most);
  }

  private MeasureResult ofRun(Model model) {

    int run = Designs.chosen(model, request.run, "");
    ModelPlayback playback = Designs.run(model, run);
    double[] later =
        request.until != null
            ? ForecastTimes.until(playback.end(), request.until, playback.interval())
            : RequestedTimes.after(request.times, playback.times());
    if (later.length > 0) {
      MeasureRequest.refuse(
          playback instanceof DesignPlayback,
          "in a study of different shapes, a run is measured only up to its end, at "
              + NumberText.exact(playback.end()));
    }
    double[] times = times(playback, later);
    if (later.length > 0) {
      times =
          request.extrapolate
              ? times
              : ForecastTimes.beforeImpact(playback, times, request.times.length > 0, job);
      playback.warnings(times[times.length - 1]).forEach(job::warn);
    }
    return ofRun(
        model,
        run,
        playback,
        SymmetryCheck.measure(playback, InputRoles.of(model), options, times, job));
  }

  private MeasureResult ofRun(Model model, int run, ModelPlayback playback, Measurement found) {
    var values = new ModelValues(found, playback, options);
    var frames = new FrameValues(found, playback.end());
    Quantities own =
        model
            .measured()
            .filter(
                stored -> run < stored.runs().size() && SymmetryCheck.revolvesAlike(model, options))
            .map(stored -> stored.comparable(run, options, found.quantities(), false))
            .filter(stored -> stored.end() == playback.end())
            .orElse(null);
    job.note(
        "the values are measured on the model's frames, and come with their errors"
            + (own == null
                ? ""
                : "; at the run's end they are the simulation's own, as far as the fit stored them"));
    double[] times = found.quantities().times();
    // A forecast foresees no impact and no crack, so the outcomes stay those of the run's end.
    BiFunction<Quantity, Integer, Value> best =
        (quantity, j) ->
            own != null
                    && own.values().containsKey(quantity)
                    && (times[j] == own.end() || (times[j] > own.end() && quantity.isOutcome()))
                ? frames.of(own, quantity, own.times().length - 1)
                : values.at(quantity, j);
    boolean pieces =
        values.isClose()
            || times[times.length - 1] > playback.end()
            || Stream.of(Aspect.COUNT, Aspect.LARGEST_MASS, Aspect.LOOSE_MASS)
                .map(Owner.FRAGMENTS::its)
                .allMatch(
                    each ->
                        best.apply(each, times.length - 1).number().stream()
                            .anyMatch(
                                number ->
                                    Math.abs(number - found.quantities().last(each))
                                        <= 1e-6 * number));
    int last = times.length - 1;
    boolean cut =
        Attachments.of(model).has("unstable")
            || Study.of(model).filter(study -> study.cutShort().get(run)).isPresent();
    boolean open =
        found.quantities().walls().stream()
            .anyMatch(wall -> !isPositive(best.apply(wall.its(SETTLED), last)));
    return result(
        found,
        playback.end(),
        cut
            ? noPass(best, j -> true, UNSTABLE)
            : noPass(
                best,
                j -> open && times[j] > playback.end(),
                "the outcome was not settled when the run ended, and a forecast settles nothing"),
        pieces,
        Map.of());
  }

  private double[] times(ModelPlayback playback, double[] later) {
    double[] wanted = wanted(Vectors.join(playback.times(), later));
    int within =
        (int) Arrays.stream(wanted).filter(time -> Arrays.binarySearch(later, time) < 0).count();
    return Vectors.join(
        RequestedTimes.inside(Arrays.copyOf(wanted, within), playback.times()),
        Arrays.copyOfRange(wanted, within, wanted.length));
  }

  private MeasureResult ofDesign(Model model, DesignPoint point) {
    MeasureRequest.refuse(request.until != null, "--until does not go with --param");
    ModelPlayback playback =
        Designs.predict(
            model, point, DesignParticles.read(request.at), String.valueOf(request.at), job);
    playback.side().ifPresent(side -> side.sentences().forEach(job::note));
    Measurement found =
        SymmetryCheck.measure(
            playback, InputRoles.of(model), options, times(playback, new double[0]), job);
    double time = found.quantities().end();
    playback.warnings(time).forEach(job::warn);
    MeasureOptions fitted = model.measureOptions();
    StudyQuantities atEnd =
        Study.of(model)
            .flatMap(Study::quantities)
            .filter(study -> fitted.symmetry().equals(options.symmetry()))
            .orElse(null);
    double[] design = point.coordinates();
    StudyQuantities then = atEnd == null || time == playback.end() ? atEnd : atEnd.at(time);
    Map<Quantity, Predicted> fromRuns = then == null ? Map.of() : fromRuns(then, design, fitted);
    resolution =
        then == null
            ? Map.of()
            : Predicted.resolution(
                new Questions(StudyFacts.of(model), then), design, fromRuns.keySet(), job);
    job.note(
        "a predicted design is a blend of runs, which smears fragments"
            + (fromRuns.isEmpty()
                ? ""
                : "; take those, and all intervals, from the runs' own values (fromRuns in JSON), which optimize uses too"));
    var values = new ModelValues(found, playback, options);
    int last = found.quantities().times().length - 1;
    boolean judged = atEnd != null && !atEnd.walls().isEmpty() && time == playback.end();
    if (judged) {
      job.note(
          "the outcomes at the end are predicted from the runs' own, as limit and optimize do");
    }
    return result(
        found,
        playback.end(),
        (quantity, j) ->
            j < last
                ? values.at(quantity, j)
                : atEnd != null && judged && quantity.isOutcome()
                    ? DesignValues.outcome(atEnd, design, quantity)
                    : narrowed(values.at(quantity, j), fromRuns.get(quantity)),
        true,
        fromRuns);
  }

  /** A value from the particles is as far off as it is from the interval that the runs give. */
  private static Value narrowed(Value value, @Nullable Predicted runs) {
    return value instanceof Value.Estimated own
            && runs != null
            && runs.value() instanceof Value.Estimated known
        ? new Value.Estimated(
            own.value(), Math.min(own.value(), known.low()), Math.max(own.value(), known.high()))
        : value;
  }

  /**
   * Returns the quantities that sum a design up, as far as the fit measured them in the same way.
   */
  private Map<Quantity, Predicted> fromRuns(
      StudyQuantities study, double[] design, MeasureOptions fitted) {
    Function<MeasureOptions, Object[]> planes =
        own ->
            own.planes().stream()
                .map(plane -> Vectors.join(plane.point(), plane.normal()))
                .toArray();
    return Predicted.of(
        study,
        design,
        DesignValues.summary(study)
            .filter(
                each -> !each.isOf(Quantity.Kind.GAUGE) || fitted.gauges().equals(options.gauges()))
            .filter(
                each -> !each.needsFragments() || fitted.fragments().equals(options.fragments()))
            .filter(
                each ->
                    !each.needsPlanes()
                        || Arrays.deepEquals(planes.apply(fitted), planes.apply(options))));
  }

  static boolean isPositive(Value value) {
    return value.number().stream().anyMatch(number -> number > 0);
  }

  /** Lists the fragments one by one only if they are {@code pieces} that the values agree with. */
  private MeasureResult result(
      Measurement found,
      double runEnd,
      BiFunction<Quantity, Integer, Value> value,
      boolean pieces,
      Map<Quantity, Predicted> fromRuns) {
    Quantities raw = found.quantities();
    int last = raw.times().length - 1;
    Map<Quantity, List<Value>> values = new LinkedHashMap<>();
    raw.values()
        .keySet()
        .forEach(
            quantity ->
                values.put(
                    quantity,
                    IntStream.rangeClosed(0, last)
                        .mapToObj(
                            j ->
                                found
                                    .unknowns()
                                    .reason(quantity, j)
                                    .<Value>map(Value.Unknown::new)
                                    .orElseGet(() -> value.apply(quantity, j)))
                        .toList()));
    raw.owners(Quantity.Kind.PLANE)
        .forEach(plane -> new FrameValues(found, runEnd).whyOpen(plane).ifPresent(job::warn));
    if (!pieces) {
      job.note("the model's fragments are not the simulation's, so they are not listed");
    }
    Map<Owner, MeasureResult.Fate> walls = new LinkedHashMap<>();
    for (Owner wall : raw.walls()) {
      Predicate<Aspect> is =
          aspect -> isPositive(Objects.requireNonNull(values.get(wall.its(aspect))).get(last));
      walls.put(wall, MeasureResult.Fate.of(is));
      if (!is.test(SETTLED)
          && value.apply(wall.its(PERFORATED), last) instanceof Value.Unknown unknown) {
        job.warn(unknown.reason());
      }
    }
    found.notes().forEach(job::note);
    Map<Quantity, Predicted> known = new LinkedHashMap<>(fromRuns);
    known.keySet().removeIf(quantity -> found.unknowns().reason(quantity, last).isPresent());
    Map<Quantity, Resolution> trends = new LinkedHashMap<>(resolution);
    trends.keySet().removeIf(quantity -> found.unknowns().reason(quantity, last).isPresent());
    return new MeasureResult(
        raw.times(),
        values,
        raw.headlines(),
        walls,
        pieces ? found.unknowns().masked(found.fragments(), last) : List.of(),
        found.linking(),
        options.planes(),
        found
                .unknowns()
                .reason(new Quantity(new Owner(Quantity.Kind.LOAD, 1), "peak"), last)
                .isPresent()
            ? List.of()
            : found.loads(),
        found.byMass(),
        known,
        trends,
        job.labels(),
        job.remarks());
  }
}
