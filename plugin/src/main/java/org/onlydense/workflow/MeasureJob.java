package org.onlydense.workflow;

import static org.onlydense.rom.measure.Quantity.Aspect.CRATER_DEPTH;
import static org.onlydense.rom.measure.Quantity.Aspect.FAILED;
import static org.onlydense.rom.measure.Quantity.Aspect.PERFORATED;
import static org.onlydense.rom.measure.Quantity.Aspect.SETTLED;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.rom.measure.MeasuredRuns;
import org.onlydense.rom.measure.Quantities;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.measure.Quantity.Owner;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.workflow.export.ForecastTimes;
import org.onlydense.workflow.export.ModelPlayback;
import org.onlydense.workflow.export.RequestedTimes;
import org.onlydense.workflow.measure.Measurement;
import org.onlydense.workflow.measure.Measurer;
import org.onlydense.workflow.measure.SimulationPlayback;
import org.onlydense.workflow.study.DesignParticles;
import org.onlydense.workflow.study.DesignPlayback;
import org.onlydense.workflow.study.Designs;
import org.onlydense.workflow.study.StudyFile;
import org.onlydense.workflow.text.NumberText;

/**
 * Measures files, a model's run or a design. A model's particles are smoothed, which can close a
 * hole or open one, so at a run's end the outcomes come from the simulations.
 */
final class MeasureJob {
  private static final String NO_WALL = "this body is no wall that is shot at";
  private static final String NO_CRATER = "only a wall that is not perforated has a crater";

  private final MeasureRequest request;
  private final Job job;
  private final MeasureOptions options;

  MeasureJob(MeasureRequest request, Job job) {
    this.request = request;
    this.job = job;
    options = request.options();
  }

  MeasureResult run() {
    Model model = request.model().orElse(null);
    if (model == null) {
      return ofFiles();
    }
    refuse(
        request.fields != null || !request.reading.equals(ReadOptions.defaults()),
        "--fields, like each option for reading, is for files, not for a model");
    refuse(request.until != null && request.times.length > 0, "give --until or --times, not both");
    job.naming(model);
    return request.design == null
        ? ofRun(model)
        : ofDesign(model, request.design.design(model, job));
  }

  private static void refuse(boolean wrong, String why) {
    if (wrong) {
      throw new DataException(why);
    }
  }

  private MeasureResult ofFiles() {
    String option =
        request.design != null
            ? "param"
            : request.at != null ? "at" : request.run != null ? "run" : "until";
    refuse(
        !option.equals("until") || request.until != null,
        "--%s needs a model, and %s is not an .odm file".formatted(option, request.input));
    refuse(
        StudyFile.isStudy(Path.of(request.input)),
        request.input + ": measure one of a study's runs, or fit the study and measure its model");
    List<String> named = request.fields;
    try (ParticleRun run =
        job.open(
            request.input, named == null ? request.reading : Job.checked(request.reading, named))) {
      if (!options.planes().isEmpty()
          && run.frames() > 1
          && request.reading.frames().start() != 0) {
        job.note(
            "crossings count from the first frame that is read; to count from the start of the run, give all of it and choose frames with --times");
      }
      Collection<String> fields =
          named == null
              ? run.fields().keySet()
              : named.stream()
                  .filter(name -> !name.equals("none") && !name.equals("displacement"))
                  .toList();
      Measurement found =
          new Measurer(SimulationPlayback.of(run, fields), run.velocityName(), options)
              .measure(RequestedTimes.frames(wanted(run.times()), run.times(), job), job);
      run.watch().requireUnchanged();
      return result(found, run.times(), null, Map.of());
    }
  }

  private double[] wanted(double[] frames) {
    return request.times.length > 0 ? request.times : Measurer.evenly(frames, request.most);
  }

  private MeasureResult ofRun(Model model) {
    refuse(request.at != null, "--at goes with --param");
    int run = Designs.chosen(model, request.run, "");
    ModelPlayback playback = Designs.run(model, run);
    double[] later =
        request.until != null
            ? ForecastTimes.until(playback.end(), request.until, playback.interval())
            : RequestedTimes.after(request.times, playback.times());
    if (later.length > 0) {
      refuse(
          playback instanceof DesignPlayback,
          "in a study of different shapes, a run is measured only up to its end, at "
              + NumberText.exact(playback.end()));
      playback.warnings(later[later.length - 1]).forEach(job::warn);
    }
    Measurement found = measure(model, playback, later);
    job.note(
        "the values are measured on the model's frames, which have its errors; measure the files for the simulation's own");
    MeasureOptions fitted = model.measureOptions();
    Quantities own =
        model
            .measured()
            .map(MeasuredRuns::runs)
            .filter(runs -> run < runs.size())
            .map(runs -> runs.get(run))
            .filter(stored -> endsAt(found, stored.end()) && !stored.walls().isEmpty())
            .filter(
                stored ->
                    fitted.symmetry().equals(options.symmetry())
                        && fitted.criteria().equals(options.criteria()))
            .orElse(null);
    if (own == null) {
      return result(found, playback.times(), null, Map.of());
    }
    job.note(
        "the outcomes at the run's end are the simulation's own; earlier ones are read from the model");
    return result(
        found,
        playback.times(),
        quantity -> measured(quantity, own, own.times().length - 1, found),
        Map.of());
  }

  private Measurement measure(Model model, ModelPlayback playback, double[] later) {
    double[] wanted = wanted(Vectors.join(playback.times(), later));
    int within =
        (int) Arrays.stream(wanted).filter(time -> Arrays.binarySearch(later, time) < 0).count();
    double[] times =
        Vectors.join(
            RequestedTimes.inside(Arrays.copyOf(wanted, within), playback.times()),
            Arrays.copyOfRange(wanted, within, wanted.length));
    return Measurer.of(model, playback, options).measure(times, job);
  }

  private static boolean endsAt(Measurement found, double end) {
    return found.quantities().end() == end && !found.quantities().walls().isEmpty();
  }

  private MeasureResult ofDesign(Model model, DesignPoint point) {
    refuse(
        request.run != null || request.until != null,
        "--%s does not go with --param".formatted(request.run != null ? "run" : "until"));
    ModelPlayback playback =
        Designs.predict(
            model, point, DesignParticles.read(request.at), String.valueOf(request.at), job);
    playback.side().ifPresent(side -> side.sentences().forEach(job::note));
    Measurement found = measure(model, playback, new double[0]);
    double time = found.quantities().end();
    playback.warnings(time).forEach(job::warn);
    MeasureOptions fitted = model.measureOptions();
    StudyQuantities atEnd =
        Study.of(model)
            .flatMap(Study::quantities)
            .filter(study -> fitted.symmetry().equals(options.symmetry()))
            .orElse(null);
    double[] design = point.coordinates();
    Map<Quantity, Predicted> fromRuns =
        atEnd == null
            ? Map.of()
            : fromRuns(time == playback.end() ? atEnd : atEnd.at(time), design, fitted);
    job.note(
        "a predicted design is a blend of runs, which smears fragments"
            + (fromRuns.isEmpty()
                ? ""
                : "; take those, and all intervals, from the runs' own values (fromRuns in JSON), which optimize uses too"));
    if (atEnd == null || atEnd.walls().isEmpty() || !endsAt(found, playback.end())) {
      return result(found, playback.times(), null, fromRuns);
    }
    job.note(
        "the outcomes at the end are predicted from the runs' own, as limit and optimize do; earlier ones are read from the blend");
    return result(found, playback.times(), quantity -> outcome(atEnd, design, quantity), fromRuns);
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
        Stream.of(
                study.headlines().stream(),
                Stream.of(Aspect.MOMENTUM, Aspect.KINETIC_ENERGY).map(Owner.TOTAL::its),
                study.contested().stream().map(wall -> wall.its(Aspect.RESIDUAL_SPEED)))
            .flatMap(each -> each)
            .filter(study::isPredictable)
            .filter(
                each -> !each.needsFragments() || fitted.fragments().equals(options.fragments()))
            .filter(
                each ->
                    !each.needsPlanes()
                        || Arrays.deepEquals(planes.apply(fitted), planes.apply(options))));
  }

  private static Value outcome(StudyQuantities study, double[] design, Quantity quantity) {
    Quantity perforated = quantity.owner().its(PERFORATED);
    if (!study.walls().contains(quantity.owner())) {
      return new Value.Unknown(NO_WALL);
    }
    if (quantity.is(SETTLED)) {
      int settled = study.isPredictable(perforated) ? 1 : 0;
      return new Value.Estimated(settled, settled, settled);
    }
    if (quantity.is(CRATER_DEPTH) && isPositive(outcome(study, design, perforated))) {
      return new Value.Unknown(NO_CRATER);
    }
    if (!study.isPredictable(quantity)) {
      return new Value.Unknown("too few of the study's runs have a settled value of it");
    }
    double[] values = Arrays.stream(study.values(quantity)).distinct().toArray();
    return values.length == 1
        ? new Value.Estimated(values[0], values[0], values[0])
        : Value.Estimated.of(study.regression(quantity).at(design));
  }

  private static boolean isPositive(Value value) {
    return value.number().stream().anyMatch(number -> number > 0);
  }

  private static Value measured(Quantity quantity, Quantities all, int time, Measurement found) {
    double value = all.series(quantity)[time];
    if (Double.isFinite(value)) {
      return new Value.Measured(value);
    }
    if (!quantity.isOutcome()) {
      return new Value.Unknown(
          quantity.needsPlanes() && found.loads().isEmpty()
              ? "a lone frame does not show what has crossed"
              : "no particle has a value of it");
    }
    double settled = all.series(quantity.owner().its(SETTLED))[time];
    return new Value.Unknown(
        Double.isNaN(settled)
            ? NO_WALL
            : settled == 0
                ? (time == all.times().length - 1
                    ? found.unsettled(quantity.owner())
                    : "the outcome is not settled yet")
                : quantity.is(CRATER_DEPTH)
                    ? NO_CRATER
                    : "no frame shows it, with the wall standing and the material in free flight behind it");
  }

  /** At the end of a run, a plane that nothing has crossed is judged as a wall is. */
  private Value crossed(Quantity quantity, Quantities all, Value value) {
    Quantity mass = quantity.owner().its(Aspect.MASS);
    double coming =
        all.last(quantity.owner().its(Aspect.COMING_MASS))
            + all.last(quantity.owner().its(Aspect.UNCERTAIN_MASS));
    if (quantity.coming().isEmpty() || all.last(mass) != 0 || !(coming > 0)) {
      return value;
    }
    String why =
        "nothing is seen to have crossed %s by the end, but a mass of %s is on its way, so this is no pass"
            .formatted(quantity.owner(), NumberText.brief(coming));
    job.warn(why);
    return new Value.Unknown(why);
  }

  /** Takes the outcomes of the last time from {@code better}, if that is given. */
  private MeasureResult result(
      Measurement found,
      double[] frames,
      @Nullable Function<Quantity, Value> better,
      Map<Quantity, Predicted> fromRuns) {
    Quantities raw = found.quantities();
    int last = raw.times().length - 1;
    Map<Quantity, List<Value>> values = new LinkedHashMap<>();
    raw.values()
        .forEach(
            (quantity, series) ->
                values.put(
                    quantity,
                    IntStream.rangeClosed(0, last)
                        .mapToObj(
                            j ->
                                better != null && j == last && quantity.isOutcome()
                                    ? better.apply(quantity)
                                    : j == last && raw.end() == frames[frames.length - 1]
                                        ? crossed(quantity, raw, measured(quantity, raw, j, found))
                                        : measured(quantity, raw, j, found))
                        .toList()));
    Map<Owner, MeasureResult.Fate> walls = new LinkedHashMap<>();
    for (Owner wall : raw.walls()) {
      Predicate<Aspect> is =
          aspect -> isPositive(Objects.requireNonNull(values.get(wall.its(aspect))).get(last));
      walls.put(
          wall,
          is.test(PERFORATED)
              ? MeasureResult.Fate.PERFORATED
              : is.test(FAILED)
                  ? MeasureResult.Fate.TORN_OR_SPALLED
                  : is.test(SETTLED) ? MeasureResult.Fate.HOLDS : MeasureResult.Fate.UNSETTLED);
      if (!is.test(SETTLED)) {
        job.warn(found.unsettled(wall));
      }
    }
    found.notes().forEach(job::note);
    return new MeasureResult(
        raw.times(),
        values,
        raw.headlines(),
        walls,
        found.fragments(),
        found.linking(),
        options.planes(),
        found.loads(),
        found.byMass(),
        fromRuns,
        job.remarks());
  }
}
