package org.onlydense.plugin.measure;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.plugin.export.RunPlayback;
import org.onlydense.plugin.files.InputOptions;
import org.onlydense.plugin.model.ModelAtPoints;
import org.onlydense.plugin.model.Particles;
import org.onlydense.plugin.model.StoredParticles;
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
  private static final String KEY = "measured";

  /** Each run of a study is measured on about this many particles in all, or one second's worth. */
  private static final int PARTICLES = 2_000_000;

  private static final int LEAST_TIMES = 5;
  private static final int MOST_TIMES = 256;

  /** Measuring takes 150 bytes a particle, which a fit of more may not have to spare. */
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

  private Attachments attachTo(Model model) {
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

  /** Measures the last frame of the run that a model was just fitted to, and stores the values. */
  public static void attachRun(Model model, ParticleRun run, MeasureOptions options) {
    Quantities last = new Quantities(new double[] {run.times()[run.frames() - 1]}, Map.of());
    if (run.particles() <= MOST_PARTICLES >> options.symmetry().size()) {
      // Planes would take a pass over every frame, and a study measures them on the model.
      Measurer measurer = measurer(model, run, options.withoutPlanes());
      last = measurer.measure(measurer.times(1), Progress.SILENT).quantities();
    }
    new StoredQuantities(options, List.of(last), List.of()).attachTo(model);
  }

  /**
   * Measures every run of the study that a model was just fitted to, and stores the values.
   *
   * @param inputs each run's files or its .odm
   * @param matched gives each run's particles with the labels of the model's bodies; null if they
   *     have them
   */
  public static void attachStudy(
      Model model,
      List<String> inputs,
      @Nullable IntFunction<Body> matched,
      IntFunction<ReadOptions> reading,
      MeasureOptions options,
      Progress progress)
      throws IOException {
    List<Quantities> runs = new ArrayList<>();
    List<Quantities> crossings = new ArrayList<>();
    Particles common = StoredParticles.of(model);
    for (String input : inputs) {
      Body body = matched == null ? null : matched.apply(runs.size());
      double[] kept = model.runs().get(runs.size()).history().times();
      double end = kept[kept.length - 1];
      Measurement found;
      if (InputOptions.isModel(input)) {
        Model run = Model.read(Path.of(input));
        Measurer measurer = Measurer.of(run, RunPlayback.of(ModelAtPoints.of(run), 0), options);
        boolean renumbered = body != null && measurer.numberLike(common, body);
        found = throughTime(measurer, run.body().size(), end);
        putTruth(found.quantities(), run, options, renumbered);
      } else {
        try (ParticleRun run = ParticleRun.open(input, reading.apply(runs.size()))) {
          Measurer measurer = measurer(model, run, options);
          if (body != null) {
            measurer.numberLike(common, body);
          }
          found = throughTime(measurer, run.particles(), end);
        }
      }
      runs.add(found.quantities());
      Optional.ofNullable(found.crossings()).ifPresent(crossings::add);
      found.warnings().forEach(warning -> progress.warn(input + ": " + warning));
      progress.update("Measuring the runs", (double) runs.size() / inputs.size());
    }
    var measured = new StoredQuantities(options, runs, crossings);
    var study = new StudyQuantities(model, measured, null);
    measured
        .attachTo(model)
        .put("fits", study.headlines().stream().map(name -> QuantityFit.of(study, name)).toList());
  }

  /** Reads only the modelled fields, which the fit has shown to be readable. */
  private static Measurer measurer(Model model, ParticleRun run, MeasureOptions options) {
    List<String> fields =
        model.fields().stream().map(Field::name).filter(run.fields()::containsKey).toList();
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
