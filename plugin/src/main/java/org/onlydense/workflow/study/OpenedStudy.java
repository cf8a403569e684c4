package org.onlydense.workflow.study;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.Bodies;
import org.onlydense.io.FrameRange;
import org.onlydense.io.InputException;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.ShapedRun;
import org.onlydense.rom.design.LevelFinder;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Lattice;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.workflow.measure.RunMeasurer;
import org.onlydense.workflow.model.Failures;
import org.onlydense.workflow.model.Levels;
import org.onlydense.workflow.model.Particles;

/**
 * The runs of a study with parameters: checked to belong together, screened, and sorted into
 * levels. A run that the cache knows is not opened, unless the screening suspects it.
 */
final class OpenedStudy implements AutoCloseable {
  /** Offsets with a larger RMS, in spacings, are a change of shape and not a seed's jitter. */
  private static final double MOST_JITTER = 0.05;

  static final int LEAST_FRAMES = 3;

  final RunSources sources;
  final List<Field> fields;
  final Particles first;
  final BodyNames bodies;
  final List<ShapedRun> runs = new ArrayList<>();
  final List<RunSketch> sketches;
  final boolean sameParticles;

  /** By run, what the screening found. */
  final Map<Integer, Screening.Finding> findings = new TreeMap<>();

  /** By run, why its later frames cannot be read. */
  private final Map<Integer, InputException> faults = new ConcurrentSkipListMap<>();

  private StudyFile study;

  /** The last body that was labelled, whose search trees are worth keeping between steps. */
  private Map.@Nullable Entry<Integer, Body> latest;

  /** Unless it is told to {@code screen} the runs, it takes every frame as sound. */
  OpenedStudy(StudyFile listed, RunSources sources, boolean screen, Progress progress) {
    study = listed;
    this.sources = sources;
    fields = open(0, screen).fields();
    first = sources.get(0).particles();
    bodies = BodyNames.of(first);
    int watched = Fields.of(fields).velocity().orElse(0);
    var levels = new StudyLevels();
    sketches = new ArrayList<>();
    IntFunction<List<?>> settings = r -> List.of(screen, r == 0, sources.cached.stamp(0));
    List<Optional<RunSketch>> known =
        IntStream.range(0, study.inputs().size())
            .mapToObj(r -> sources.recall(r, settings.apply(r), RunSketch.class))
            .toList();
    for (int r = 0; r < known.size(); r++) {
      int index = r;
      IntStream.range(r, known.size())
          .filter(next -> known.get(next).isEmpty())
          .limit(RunMeasurer.lanes(first.body().size(), MeasureOptions.DEFAULT))
          .forEach(sources::prepare);
      RunSketch sketch =
          known
              .get(r)
              .orElseGet(
                  () ->
                      sources.remember(
                          index, settings.apply(index), sketch(index, screen, watched)));
      sketch.notes().forEach(progress::note);
      sketches.add(sketch);
      levels.add(sketch.alike() ? sketches.get(0) : sketch);
      runs.add(
          new ShapedRun(
              run(r, sketch.times()),
              sketch.particles(),
              sketch.alike() ? first::body : () -> body(index)));
      progress.update("Opening the runs", (r + 1.0) / study.inputs().size());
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
    List<Vitals> vitals =
        sketches.stream().map(RunSketch::vitals).filter(Objects::nonNull).toList();
    var screening = new Screening(List.copyOf(runs), vitals, watched);
    for (int r = 0; r < vitals.size(); r++) {
      int index = r;
      screening.examine(r, faults.get(r)).ifPresent(finding -> shorten(index, finding));
    }
    sameParticles =
        sketches.stream().allMatch(RunSketch::alike) && sources.keepAll(first.body().size());
  }

  private Run run(int index, double[] times) {
    return sources.run(index, times, study.designs().get(index), fields, first.normalization());
  }

  private RunSketch sketch(int run, boolean screen, int watched) {
    RunSource source = open(run, screen);
    boolean alike = isLikeFirst(run);
    Body body = alike ? first.body() : body(run);
    if (!Arrays.equals(
        source.particles().normalization().box().periods(),
        first.normalization().box().periods())) {
      throw new InputException(
          study.inputs().get(run),
          "its periodic box is not that of "
              + study.inputs().get(0)
              + "; a study's runs must share one");
    }
    if ((body.masses().length == 0) != (first.body().masses().length == 0)) {
      throw new InputException(
          study.inputs().get(run),
          "either it or "
              + study.inputs().get(0)
              + " has no mass array; all runs need one, or none");
    }
    // Making a reader refuses a missing field now, and not in the middle of the fit.
    source.frames(fields, first.normalization());
    Map<Integer, Lattice> lattices = alike && run > 0 ? Map.of() : Levels.lattices(body);
    Map<Integer, LevelFinder.Size> sizes = new TreeMap<>();
    lattices.forEach(
        (label, lattice) ->
            sizes.put(label, new LevelFinder.Size(lattice.spacing(), lattice.extents())));
    int[] numbers = first.bodies().numbers();
    Bodies own = source.particles().bodies();
    int[] ownNumbers = own.numbers();
    int[] common = IntStream.range(0, body.size()).map(i -> numbers[body.label(i)]).toArray();
    ByteBuffer numbering = ByteBuffer.allocate(Integer.BYTES * common.length);
    numbering.asIntBuffer().put(common);
    return new RunSketch(
        source.times(),
        body.size(),
        alike,
        sizes,
        Levels.dimensions(lattices.values()),
        screen ? Vitals.sample(run(run, source.times()), body, watched) : null,
        DigestUtils.sha256Hex(numbering.array()),
        !Arrays.equals(
            common, IntStream.of(own.labels()).map(label -> ownNumbers[label]).toArray()),
        sources.notes(run));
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

  Body body(int run) {
    if (latest == null || latest.getKey() != run) {
      latest =
          Map.entry(
              run,
              bodies.match(
                  sources.get(run).particles(), study.inputs().get(run), study.inputs().get(0)));
    }
    return latest.getValue();
  }

  /**
   * Returns the designs at which the solver failed: as the study says, or as the screening found.
   */
  Failures failures() {
    List<DesignPoint> failed = new ArrayList<>(study.failed());
    findings.forEach(
        (run, finding) -> {
          if (finding.unstable()) {
            failed.add(study.designs().get(run));
          }
        });
    return new Failures(failed, study.designs());
  }

  @Override
  public void close() {
    sources.close();
  }
}
