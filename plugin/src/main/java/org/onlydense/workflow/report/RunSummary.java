package org.onlydense.workflow.report;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.TimeSource;
import org.onlydense.workflow.model.Levels;
import org.onlydense.workflow.model.Particles;

/**
 * How a run's files are understood. The name of an array is null if the run has none for that role.
 *
 * @param grid the number of points along each axis, if they form a grid
 * @param bounds the lowest and highest x, y and z at which particles first appear
 * @param fields the arrays that change, with their numbers of components
 * @param evidence why each role is filled as it is
 * @param problems why it cannot be fitted
 */
public record RunSummary(
    String input,
    int frames,
    int particles,
    double[] times,
    TimeSource timeSource,
    @Nullable String id,
    @Nullable String velocity,
    @Nullable String displacement,
    @Nullable String mass,
    boolean moves,
    int bodies,
    List<Levels.Part> resolution,
    @Nullable List<Integer> grid,
    double[] bounds,
    Map<String, Integer> fields,
    List<String> constants,
    double[] periods,
    int checkedFrames,
    String checked,
    Map<String, String> evidence,
    List<String> notes,
    List<String> problems,
    @JsonIgnore int[] bodySizes,
    @JsonIgnore List<String> velocityArrays) {
  private static final int FEWEST_FRAMES = 3;

  public static RunSummary of(ParticleRun run) {
    int[] labels = run.bodies();
    int[] sizes = new int[Arrays.stream(labels).max().orElse(0) + 1];
    Arrays.stream(labels).forEach(label -> sizes[label]++);
    int[] grid = run.gridDimensions();
    Stream<String> constants = run.constants().stream().map(DataArray::name);
    return new RunSummary(
        run.source(),
        run.frames(),
        run.particles(),
        run.times(),
        run.timeSource(),
        run.idName(),
        run.velocityName(),
        run.displacementName(),
        run.massName(),
        run.moves(),
        sizes.length,
        run.moves() ? resolution(run) : List.of(),
        grid == null ? null : List.of(grid[0], grid[1], grid[2]),
        bounds(run),
        run.fields(),
        constants.filter(name -> !run.fields().containsKey(name)).toList(),
        run.box().periods(),
        run.checkedFrames(),
        checked(run),
        evidence(run),
        notes(run),
        problems(run),
        sizes,
        run.velocityArrays());
  }

  private static List<Levels.Part> resolution(ParticleRun run) {
    Particles particles = Particles.of(run);
    return Levels.Part.of(particles.body(), particles.bodies().numbers());
  }

  private static Map<String, String> evidence(ParticleRun run) {
    Map<String, String> evidence = new LinkedHashMap<>();
    run.evidence()
        .forEach((role, text) -> evidence.put(role.name().toLowerCase(Locale.ROOT), text));
    return evidence;
  }

  private static String checked(ParticleRun run) {
    String fields = "other fields are not checked for NaN or gaps until a fit reads them";
    return run.checkedFrames() == run.frames()
        ? "ids, motion and constants in every frame; " + fields
        : "ids, motion and constants in %s of %s frames. The others are not checked until a fit reads them, and then not for masses and materials that change (--check-all checks them now); %s"
            .formatted(Figures.count(run.checkedFrames()), Figures.count(run.frames()), fields);
  }

  /** A lone frame and a fixed grid are sound inputs, though not for a plain fit. */
  private static List<String> notes(ParticleRun run) {
    List<String> notes = new ArrayList<>(run.notes());
    if (run.frames() == 1) {
      notes.add("one frame is too few for a fit, which needs at least " + FEWEST_FRAMES);
    } else if (!run.moves() && !run.fields().isEmpty()) {
      String first = run.fields().keySet().iterator().next();
      notes.add("nothing moves, so a fit needs the fields to model, such as --fields " + first);
    }
    return notes;
  }

  private static List<String> problems(ParticleRun run) {
    List<String> problems = new ArrayList<>();
    run.problems().forEach(problem -> problems.add(String.valueOf(problem.getMessage())));
    if (run.frames() > 1 && run.frames() < FEWEST_FRAMES) {
      problems.add(
          "%s: too few frames: it has %d and a fit needs at least %d"
              .formatted(run.source(), run.frames(), FEWEST_FRAMES));
    } else if (run.frames() > 1 && !run.moves() && run.fields().isEmpty()) {
      problems.add(run.source() + ": nothing moves in it, and none of its arrays changes");
    }
    return problems;
  }

  private static double[] bounds(ParticleRun run) {
    double[] points = run.reference();
    double[] box = new double[6];
    for (int a = 0; a < 3; a++) {
      int axis = a;
      var along = IntStream.range(0, run.particles()).mapToDouble(i -> points[3 * i + axis]);
      var range = along.filter(Double::isFinite).summaryStatistics();
      box[2 * a] = range.getCount() == 0 ? 0 : range.getMin();
      box[2 * a + 1] = range.getCount() == 0 ? 0 : range.getMax();
    }
    return box;
  }
}
