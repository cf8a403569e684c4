package org.onlydense.plugin.measure;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.plugin.export.RunPlayback;
import org.onlydense.plugin.files.InputOptions;
import org.onlydense.plugin.model.ModelAtPoints;
import org.onlydense.plugin.model.Particles;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Quantities;

/**
 * The simulations' own quantities, which a model keeps: a study those of all its runs, and a single
 * run those of its last frame, for a later study that is fitted from the run's model and not its
 * files.
 *
 * @param runs at some of each run's frames
 * @param crossings the planes' quantities at every frame of each run; none without planes, or in a
 *     model of format 2
 */
public record StoredQuantities(
    MeasureOptions options, List<Quantities> runs, List<Quantities> crossings) {
  public static final String STAGE = "Measuring the runs";

  private static final String KEY = "measured";

  /** Each run of a study is measured on about this many particles in all, or one second's worth. */
  private static final int PARTICLES = 2_000_000;

  private static final int LEAST_TIMES = 5;
  private static final int MOST_TIMES = 256;

  /** What measuring takes of the heap. */
  private static final int PARTICLE_BYTES = 250;

  /** A fit of more may not have that to spare. */
  private static final int MOST_PARTICLES = 4_000_000;

  /** Only so many bodies are kept, so that a pack of grains does not swell the model. */
  private static final int MOST_BODIES = 16;

  /** Returns what a model keeps, if anything. */
  public static Optional<StoredQuantities> of(Model model) {
    if (!Attachments.of(model).has(KEY)) {
      return Optional.empty();
    }
    Attachments stored = Attachments.of(model).section(KEY);
    List<Quantities> runs = read(stored);
    List<Quantities> crossings =
        stored.has("crossings") ? read(stored.section("crossings")) : List.of();

    Attachments.require(
        !runs.isEmpty() && (crossings.isEmpty() || crossings.size() == runs.size()),
        "list of measured runs");
    return Optional.of(
        new StoredQuantities(stored.get("options", MeasureOptions.class), runs, crossings));
  }

  /** Returns the options that a model was fitted with. */
  public static MeasureOptions options(Model model) {
    return of(model).map(StoredQuantities::options).orElse(MeasureOptions.DEFAULT);
  }

  /** Returns how well a study predicts its headline quantities; none for a single run. */
  public static List<QuantityFit> fits(Model model) {
    Attachments stored = Attachments.of(model);
    return stored.has(KEY) && stored.section(KEY).has("fits")
        ? List.of(stored.section(KEY).get("fits", QuantityFit[].class))
        : List.of();
  }

  private static List<Quantities> read(Attachments stored) {
    List<String> names = List.of(stored.get("names", String[].class));
    return stored.list("runs").stream().map(run -> read(run, names)).toList();
  }

  private static Quantities read(Attachments run, List<String> names) {
    double[] times = run.array("times", double[].class);
    double[] table = run.array("values", double[].class);
    int count = times.length;
    Attachments.require(
        count > 0
            && table.length == (long) count * names.size()
            && Arrays.stream(times).allMatch(Double::isFinite)
            && IntStream.range(1, count).allMatch(j -> times[j - 1] < times[j]),
        "table of measured quantities");
    Map<String, double[]> values = new LinkedHashMap<>();
    for (int q = 0; q < names.size(); q++) {
      values.put(names.get(q), Arrays.copyOfRange(table, q * count, (q + 1) * count));
    }
    return new Quantities(times, values);
  }

  /** Stores these in a model, and returns their section. */
  public Attachments attachTo(Model model) {
    List<String> bodies = MeasurementText.owners(runs.get(0), "body");
    Set<String> dropped = Set.copyOf(bodies.stream().skip(MOST_BODIES).toList());
    List<String> names =
        runs.get(0).values().keySet().stream()
            .filter(name -> !dropped.contains(name.substring(0, name.indexOf('.'))))
            .toList();
    Attachments stored = Attachments.of(model).add(KEY);
    write(runs, names, stored.put("options", options));
    if (!crossings.isEmpty()) {
      write(crossings, List.copyOf(crossings.get(0).values().keySet()), stored.add("crossings"));
    }
    return stored;
  }

  private static void write(List<Quantities> runs, List<String> names, Attachments stored) {
    stored.put("names", names);
    for (Quantities run : runs) {
      stored
          .append("runs")
          .putArray("times", run.times())
          .putArray(
              "values", Vectors.join(names.stream().map(run::series).toArray(double[][]::new)));
    }
  }

  /** Measures the last frame of a run that is fitted alone. */
  public static StoredQuantities measure(
      ParticleRun run, List<Field> fields, MeasureOptions options) {
    Quantities last = new Quantities(new double[] {run.times()[run.frames() - 1]}, Map.of());
    if (run.particles() <= MOST_PARTICLES >> options.symmetry().size()) {
      // Planes would take a pass over every frame, and a study measures them on the model.
      Measurer measurer = measurer(fields, run, options.withoutPlanes());
      last = measurer.measure(measurer.times(1), Progress.SILENT).quantities();
    }
    return new StoredQuantities(options, List.of(last), List.of());
  }

  /**
   * One run of a study.
   *
   * @param input its files or its .odm
   * @param end the time of its last sound frame
   * @param match gives its particles the study's labels; null if they have them
   */
  public record Source(
      String input, ReadOptions reading, double end, @Nullable Function<Particles, Body> match) {
    private boolean renumber(Measurer measurer, int[] numbers) {
      return match != null && measurer.numberLike(numbers, match);
    }
  }

  /**
   * Measures every run of a study. It opens them itself, so it can work beside the fit.
   *
   * @param numbers for each of the study's labels, the N of {@code bodyN}
   */
  public static StoredQuantities measure(
      List<Source> sources,
      List<Field> fields,
      int[] numbers,
      MeasureOptions options,
      Progress progress) {
    List<Quantities> runs = new ArrayList<>();
    List<Quantities> crossings = new ArrayList<>();
    for (Source source : sources) {

      Measurement found;
      if (InputOptions.isModel(source.input)) {
        Model run = Model.read(Path.of(source.input));
        Measurer measurer = Measurer.of(run, RunPlayback.of(ModelAtPoints.of(run), 0), options);
        boolean renumbered = source.renumber(measurer, numbers);
        found = throughTime(measurer, run.body().size(), source.end);
        putTruth(found.quantities(), run, options, renumbered);
      } else {
        try (ParticleRun run = ParticleRun.open(source.input, source.reading)) {
          Measurer measurer = measurer(fields, run, options);
          source.renumber(measurer, numbers);
          found = throughTime(measurer, run.particles(), source.end);
        }
      }
      runs.add(found.quantities());
      Optional.ofNullable(found.crossings()).ifPresent(crossings::add);
      found.warnings().forEach(warning -> progress.warn(source.input + ": " + warning));
      progress.update(STAGE, (double) runs.size() / sources.size());
    }
    return new StoredQuantities(options, runs, crossings);
  }

  /** Stores these in the model of their study, with how well it predicts them. */
  public void attachStudy(Model model) {
    var study = new StudyQuantities(model, this, null);
    attachTo(model)
        .put("fits", study.headlines().stream().map(name -> QuantityFit.of(study, name)).toList());
  }

  /** Tells whether there is memory to measure so many particles during a fit. */
  public static boolean fitsBeside(int particles, MeasureOptions options) {
    return ((long) PARTICLE_BYTES * particles) << options.symmetry().size()
            <= Runtime.getRuntime().maxMemory() / 8
        && particles <= MOST_PARTICLES;
  }

  /** Reads only the modelled fields, since another may not be readable. */
  private static Measurer measurer(List<Field> modelled, ParticleRun run, MeasureOptions options) {
    List<String> fields =
        modelled.stream().map(Field::name).filter(run.fields()::containsKey).toList();
    return new Measurer(SimulationPlayback.of(run, fields), run.velocityName(), options);
  }

  private static Measurement throughTime(Measurer measurer, int particles, double end) {
    int count = Math.max(LEAST_TIMES, Math.min(MOST_TIMES, PARTICLES / particles));
    return measurer.measure(
        Measurer.evenly(
            Arrays.stream(measurer.times(Integer.MAX_VALUE)).filter(time -> time <= end).toArray(),
            count),
        Progress.SILENT);
  }

  /** Puts into a reduced run's quantities the last frame's true values, wherever it has them. */
  private static void putTruth(
      Quantities found, Model run, MeasureOptions options, boolean renumbered) {
    StoredQuantities own = of(run).orElse(null);
    if (own != null
        && own.runs.get(0).end() == found.end()
        && own.options.symmetry().equals(options.symmetry())) {
      boolean sameRule = own.options.fragments().equals(options.fragments());
      Quantities truth = own.runs.get(0);
      // An earlier release may have counted two bodies of one material as one.
      boolean sameBodies =
          !renumbered
              && MeasurementText.owners(found, "body").stream()
                  .limit(MOST_BODIES)
                  .toList()
                  .equals(MeasurementText.owners(truth, "body"));
      for (String name : truth.values().keySet()) {
        // Planes are left out: what has crossed one depends on the earlier frames too.
        if (name.startsWith("total.")
            || (name.startsWith("body") && sameBodies)
            || (name.startsWith("fragments.") && sameRule)) {
          found.series(name)[found.times().length - 1] = truth.last(name);
        }
      }
    }
  }
}
