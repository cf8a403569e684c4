package org.onlydense.workflow.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.FrameRange;
import org.onlydense.io.InputException;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.FitOptions;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.Background;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.ShapedRun;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.rom.measure.MeasuredRuns;
import org.onlydense.workflow.measure.Measurement;
import org.onlydense.workflow.measure.Measurer;
import org.onlydense.workflow.measure.QuantityFit;
import org.onlydense.workflow.measure.RunMeasurer;
import org.onlydense.workflow.measure.SymmetryCheck;
import org.onlydense.workflow.model.Failures;
import org.onlydense.workflow.model.FitInput;
import org.onlydense.workflow.model.Levels;
import org.onlydense.workflow.model.Particles;

/** The runs of a study with parameters, each opened once to check that they belong together. */
final class StudyInput implements FitInput {
  /** Offsets with a larger RMS, in spacings, are a change of shape and not a seed's jitter. */
  private static final double MOST_JITTER = 0.05;

  static final int LEAST_FRAMES = 3;

  private StudyFile study;
  private final RunSources sources;
  private final MeasureOptions measuring;
  private final List<Field> fields;
  private final Particles first;
  private final BodyNames bodies;
  private final List<ShapedRun> runs = new ArrayList<>();
  private final List<Path> files = new ArrayList<>();
  private final boolean sameParticles;

  /** The last body that was labelled, whose search trees are worth keeping between steps. */
  private Map.@Nullable Entry<Integer, Body> latest;

  /** By run, what the screening found. */
  private final Map<Integer, Screening.Finding> findings = new TreeMap<>();

  /** By run, why its later frames cannot be read. */
  private final Map<Integer, InputException> faults = new TreeMap<>();

  /** Unless it is told to {@code screen} the runs, it takes every frame as sound. */
  StudyInput(StudyFile listed, RunSources sources, MeasureOptions measuring, boolean screen) {
    study = listed;
    this.sources = sources;
    this.measuring = measuring;
    fields = open(0, screen).fields();
    first = sources.get(0).particles();
    bodies = BodyNames.of(first);
    boolean same = true;
    int watched = Fields.of(fields).velocity().orElse(0);
    List<Vitals> vitals = new ArrayList<>();
    var levels = new StudyLevels();
    for (int r = 0; r < study.inputs().size(); r++) {
      int index = r;
      RunSource source = open(r, screen);
      boolean alike = isLikeFirst(r);
      same &= alike;
      Body body = alike ? first.body() : body(r);
      if (!Arrays.equals(
          source.particles().normalization().box().periods(),
          first.normalization().box().periods())) {
        throw new InputException(
            study.inputs().get(r),
            "its periodic box is not that of "
                + study.inputs().get(0)
                + "; a study's runs must share one");
      }
      if ((body.masses().length == 0) != (first.body().masses().length == 0)) {
        throw new InputException(
            study.inputs().get(r),
            "either it or "
                + study.inputs().get(0)
                + " has no mass array; all runs need one, or none");
      }
      if (alike && r > 0) {
        levels.repeatFirst();
      } else {
        levels.add(body);
      }
      files.addAll(source.files());
      runs.add(
          new ShapedRun(
              sources.run(r, study.designs().get(r), fields, first.normalization()),
              body.size(),
              alike ? first::body : () -> body(index)));
      if (screen) {
        vitals.add(Vitals.sample(runs.get(r).run(), body, watched));
      }
    }
    if (2 * faults.size() > runs.size()) {
      // What most runs share is no accident of the solver.
      throw faults.values().iterator().next();
    }
    if (Fields.of(fields).moves()) {
      study =
          levels.apply(
              listed, r -> Levels.Part.of(runs.get(r).body().get(), first.bodies().numbers()));
      IntStream.range(0, runs.size()).forEach(this::redesign);
    }
    var screening = new Screening(List.copyOf(runs), vitals, watched);
    for (int r = 0; r < vitals.size(); r++) {
      int index = r;
      screening.examine(r, faults.get(r)).ifPresent(finding -> shorten(index, finding));
    }
    sameParticles = same && sources.keepAll(first.body().size());
  }

  private void redesign(int index) {
    ShapedRun old = runs.get(index);
    var run =
        new Run(
            old.run().name(),
            old.run().times(),
            study.designs().get(index).coordinates(),
            old.run().frames());
    runs.set(index, new ShapedRun(run, old.particles(), old.body()));
  }

  /** Returns the study, with the levels of its runs. */
  StudyFile study() {
    return study;
  }

  private RunSource open(int run, boolean screen) {
    try {
      return sources.get(run);
    } catch (InputException e) {
      FrameRange sound = e.soundFrames().orElse(null);
      if (screen && sound != null && sound.indices(sound.stop()).length > 1) {
        faults.put(run, e);
        sources.limit(run, sound);
        return open(run, true);
      }
      boolean lost =
          e.mayBeUnfinished()
              || sound != null
              || String.valueOf(e.getMessage())
                  .matches(".*(no such file|too few frames|no file).*");
      throw lost ? e.adding("If the solver failed there, mark the run in the study as failed.") : e;
    }
  }

  private void shorten(int index, Screening.Finding finding) {
    findings.put(index, finding);
    ShapedRun whole = runs.get(index);
    runs.set(index, new ShapedRun(finding.sound(whole.run()), whole.particles(), whole.body()));
  }

  /** Returns the inputs that have too few sound frames for a fit, each with the reason. */
  Map<String, String> useless() {
    Map<String, String> useless = new LinkedHashMap<>();
    findings.forEach(
        (run, finding) -> {
          if (finding.frames() < LEAST_FRAMES) {
            useless.put(study.inputs().get(run), finding.why());
          }
        });
    return useless;
  }

  private boolean isLikeFirst(int run) {
    if (!sources.coincide(run, first)) {
      return false;
    }
    Body ours = first.body();
    Body theirs = sources.get(run).particles().body();
    double jitter =
        Math.sqrt(Vectors.squaredDistance(ours.positions(), theirs.positions()) / ours.size());
    Body labelled = bodies.isNamed() ? body(run) : ours;
    return jitter <= MOST_JITTER * ours.spacing()
        && IntStream.range(0, ours.size())
            .allMatch(
                i ->
                    ours.label(i) == labelled.label(i)
                        && Math.abs(ours.mass(i) - theirs.mass(i)) <= 1e-5 * ours.mass(i));
  }

  private Body body(int run) {
    if (latest == null || latest.getKey() != run) {
      latest =
          Map.entry(
              run,
              bodies.match(
                  sources.get(run).particles(), study.inputs().get(run), study.inputs().get(0)));
    }
    return latest.getValue();
  }

  @Override
  public Optional<String> lacks(Model earlier, FitOptions options, Progress progress) {
    return sources.lacks(earlier, fields, options, progress);
  }

  @Override
  public void requireUnchanged() {
    sources.requireUnchanged();
  }

  @Override
  public Model fit(FitOptions options, Progress progress) {
    List<DesignPoint> failed = new ArrayList<>(study.failed());
    findings.forEach(
        (run, finding) -> {
          options.cutShort(run, finding.warning(study.inputs().get(run)));
          if (finding.unstable()) {
            failed.add(study.designs().get(run));
          }
        });
    int[] numbers = first.bodies().numbers();
    boolean beside =
        runs.stream().allMatch(run -> RunMeasurer.fitsBeside(run.particles(), measuring));
    try (var early = new Background<>(held -> measure(numbers, held), beside)) {
      options.measured(
          run -> {
            // The run that gives the common shape names the bodies, and may have other materials.
            int[] common = run == 0 ? numbers : numbers(run);
            return Optional.of(
                Arrays.equals(common, numbers)
                    ? early.join(RunMeasurer.STAGE, progress)
                    : measureAgain(early, common, progress));
          });
      Model model = fitRuns(options, progress);
      Attachments.of(model).put("studyFormat", study.format());
      study.named().attachTo(model);
      study.levels().ifPresent(levels -> levels.attachTo(model));
      Failures.attach(model, failed);
      Study.of(model)
          .flatMap(Study::quantities)
          .ifPresent(
              quantities -> {
                SymmetryCheck.attachTo(model, quantities.walls());
                QuantityFit.attachTo(model, quantities);
              });
      return model;
    }
  }

  private int[] numbers(int run) {
    Body body = body(run);
    return bodies
        .name(
            DesignParticles.select(
                sources.get(run).particles(), IntStream.range(0, body.size()).toArray(), body))
        .bodies()
        .numbers();
  }

  private MeasuredRuns measureAgain(Background<?> early, int[] numbers, Progress progress) {
    early.close();
    return measure(numbers, progress);
  }

  /**
   * Measures every run; {@code numbers} has the N of {@code bodyN} for each of the study's labels.
   */
  private MeasuredRuns measure(int[] numbers, Progress progress) {
    List<Measurement> all = new ArrayList<>();
    for (String input : study.inputs()) {
      double[] times = runs.get(all.size()).run().times();
      Predicate<Measurer> renumber =
          measurer ->
              !sameParticles
                  && measurer.numberLike(
                      numbers, own -> bodies.match(own, input, study.inputs().get(0)));
      Measurement found =
          sources.lend(all.size(), source -> source.measure(fields, measuring, times, renumber));
      all.add(found);
      found.warnings().forEach(warning -> progress.warn(input + ": " + warning));
      progress.update(RunMeasurer.STAGE, (double) all.size() / runs.size());
    }
    return MeasuredRuns.of(
        measuring,
        all.stream().map(Measurement::quantities).toList(),
        all.stream().map(Measurement::crossings).filter(Objects::nonNull).toList());
  }

  private Model fitRuns(FitOptions options, Progress progress) {
    Model model;
    if (sameParticles) {
      model =
          Study.fit(
              new Dataset(
                  first.body(),
                  fields,
                  study.parameters(),
                  runs.stream().map(ShapedRun::run).toList()),
              options,
              progress);
      sources.attachAll(model, first, files);
    } else {
      model = Study.fit(fields, study.parameters(), bodies.names(), runs, options, progress);
      Study fitted = Study.of(model).orElseThrow();
      Particles whole = sources.get(fitted.commonRun()).particles();
      sources.attach(
          model,
          fitted.commonRun(),
          bodies.name(
              DesignParticles.select(whole, fitted.commonPoints(), model.body())
                  .with(first.normalization())),
          files);
      sources.get(fitted.commonRun()).losses(model).attachTo(model);
    }
    return model;
  }

  @Override
  public Run first(Model model) {
    ShapedRun run = runs.get(0);
    if (sameParticles) {
      return run.run();
    }
    Run whole =
        Study.of(model)
            .orElseThrow()
            .predict(study.designs().get(0), run.body().get())
            .toCommon(run.run());
    // The study may have kept only some of the frames.
    double[] kept = model.runs().get(0).history().times();
    return new Run(
        whole.name(),
        kept,
        whole.parameters(),
        j -> whole.frames().apply(Vectors.floorIndex(whole.times(), kept[j])));
  }

  @Override
  public void close() {
    sources.close();
  }
}
