package org.onlydense.workflow.audit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import org.onlydense.io.DataArray;
import org.onlydense.plugin.Cli;

/** Change any one value, id, frame or array of a run beyond its bound, and the gate fails. */
class StrictGatePropertyTest {
  private static Path folder;
  private static JsonNode fields;

  enum Change {
    VALUE,
    NOT_A_NUMBER,
    NUMBER_FOR_A_GAP,
    ID,
    SWAPPED_IDS,
    FEWER_PARTICLES,
    MORE_PARTICLES,
    TIME,
    FEWER_FRAMES,
    MORE_FRAMES,
    FEWER_ARRAYS,
    MORE_ARRAYS,
    RENAMED_ARRAY,
    FIELD_VALUE,
    FEWER_FIELD_ARRAYS,
    MORE_FIELD_ARRAYS
  }

  @BeforeContainer
  static void fit() throws IOException {
    folder = Files.createTempDirectory("gate");
    Sheet.full().write(folder.resolve("run"));
    Cli.succeed(
        folder,
        "fit run --out m.odm --basis pod --dynamics linear --modes 2 --fields all --max-error 0.1%");
    fields = Cli.succeed(folder, "inspect m.odm --json").json().get("reconstruction");
  }

  @AfterContainer
  static void clean() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }

  @Example
  void theRunItselfPasses() throws IOException {
    JsonNode report = Cli.succeed(folder, "evaluate m.odm run --strict --json").json();
    assertThat(report.at("/boundCheck/complete").asBoolean()).isTrue();
    assertThat(report.get("omittedArrays")).isEmpty();
    assertThat(fields.fieldNames())
        .toIterable()
        .containsExactlyInAnyOrder("displacement", "velocity", "rho", "stress", "radius");
  }

  @Property(tries = 240)
  void anyOneChangeFails(@ForAll Change change, @ForAll long seed) throws IOException {
    Sheet run = Sheet.full();
    apply(change, run, new Random(seed));
    run.write(folder.resolve("changed"));
    Cli result = Cli.run(folder, "evaluate m.odm changed --strict");
    // Some changes make files that are refused, such as a gap in a particle's life.
    assertThat(result.code()).as(result.out()).isIn(1, 2);
    assertThat(result.err()).contains("onlydense: ").doesNotContain("Exception");
  }

  private static void apply(Change change, Sheet run, Random random) {
    int frame =
        change == Change.NUMBER_FOR_A_GAP ? 4 + random.nextInt(5) : random.nextInt(Sheet.FRAMES);
    Sheet.Step step = run.steps.get(frame);
    List<String> names = List.copyOf(step.arrays().keySet());
    String any = names.get(random.nextInt(names.size()));
    String array = names.get(1 + random.nextInt(names.size() - 1));
    int row = random.nextInt(step.rows());
    switch (change) {
      case VALUE ->
          step.add(
              any,
              finite(step.get(any), random),
              (random.nextBoolean() ? 1 : -1) * beyond(step.get(any)));
      case NOT_A_NUMBER -> {
        String real = step.get(any).type().isInteger() ? "velocity" : any;
        step.add(real, finite(step.get(real), random), Double.NaN);
      }
      case NUMBER_FOR_A_GAP -> {
        double[] rho = step.get("rho").toDoubles();
        rho[
                IntStream.range(0, rho.length)
                    .filter(i -> !Double.isFinite(rho[i]))
                    .toArray()[random.nextInt(4)]] =
            1000;
      }
      case ID -> step.add("id", row, 1);
      case SWAPPED_IDS -> {
        int other = (row + 1) % step.rows();
        long gap = step.get("id").getLong(other) - step.get("id").getLong(row);
        step.add("id", row, gap);
        step.add("id", other, -gap);
      }
      case FEWER_PARTICLES ->
          step.select(IntStream.range(0, step.rows()).filter(i -> i != row).toArray());
      case MORE_PARTICLES -> {
        step.select(IntStream.concat(IntStream.of(row), IntStream.range(0, step.rows())).toArray());
        step.add("id", 0, 1);
      }
      case TIME ->
          run.steps.set(frame, new Sheet.Step(step.time() + 1e-3, step.arrays(), step.whole()));
      case FEWER_FRAMES -> run.steps.remove(frame);
      case MORE_FRAMES ->
          run.steps.add(frame + 1, new Sheet.Step(step.time() + 0.05, step.arrays(), step.whole()));
      case FEWER_ARRAYS -> step.arrays().remove(array);
      case MORE_ARRAYS -> step.put(step.get("mass").named("extra"));
      case RENAMED_ARRAY -> step.put(step.arrays().remove(array).named(array + "2"));
      case FIELD_VALUE -> step.whole().get("energy").toDoubles()[random.nextInt(2)] += 1e-9;
      case FEWER_FIELD_ARRAYS -> step.whole().clear();
      case MORE_FIELD_ARRAYS ->
          step.whole().put("cycle", DataArray.of("cycle", 1, new int[] {frame}));
    }
  }

  private static int finite(DataArray array, Random random) {
    return random
        .ints(0, array.length())
        .filter(i -> Double.isFinite(array.getDouble(i)))
        .findFirst()
        .orElseThrow();
  }

  /** The model may be a bound off on the same side, so a change must exceed two. */
  private static double beyond(DataArray array) {
    JsonNode field = fields.path(array.name().equals("Points") ? "displacement" : array.name());
    return field.isObject()
        ? 2.01 * field.get("bound").asDouble()
        : array.type().isInteger() ? 1 : 1e-12;
  }
}
