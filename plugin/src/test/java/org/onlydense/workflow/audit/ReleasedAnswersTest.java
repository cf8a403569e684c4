package org.onlydense.workflow.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.plugin.Cli;

/**
 * Models of format 5 must give what the release that made them gave. Never replace them or their
 * answers.
 *
 * <p>The study has ten shots of examples/decks/make_cloud.py, a steel ball on a plate, of which
 * five perforate. The run is one of those, with that release's default basis, a grid.
 */
class ReleasedAnswersTest {
  private static final Path MODELS = Path.of("../test-data/models");
  private static final Path ANSWERS = MODELS.resolve("5-answers");
  private static final String STOPPED = " --param speed=520 --param thickness=0.0025";
  private static final String PERFORATED = " --param speed=1150 --param thickness=0.0022";

  /** Another processor rounds sums differently. */
  private static final double ROUNDING = 1e-4;

  @TempDir static Path folder;

  @BeforeAll
  static void copy() throws IOException {
    for (String name : List.of("5-plate-study.odm", "5-grid-run.odm", "5-grid-points.vtp")) {
      Files.copy(MODELS.resolve(name), folder.resolve(name));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "stopped, forecast 5-plate-study.odm --times 1.5e-5" + STOPPED,
    "perforated, forecast 5-plate-study.odm --times 1.5e-5" + PERFORATED,
    "stored, reconstruct 5-grid-run.odm --times 1e-5",
    "between, reconstruct 5-grid-run.odm --times 4e-6",
    "later, forecast 5-grid-run.odm --times 2.4e-5",
    "elsewhere, reconstruct 5-grid-run.odm --times 1e-5 --at 5-grid-points.vtp"
  })
  void writesTheSameFields(String name, String command) {
    Cli.succeed(folder, command + " --out " + name);
    Frame found = frame(folder.resolve(name + "/run.pvd"));
    Frame released = frame(ANSWERS.resolve(name + ".vtp"));
    assertThat(released.pointArrays().stream().map(DataArray::name))
        .contains("displacement", "velocity");
    assertSame(found.points(), released.points());
    for (DataArray array : released.pointArrays()) {
      assertSame(found.pointArray(array.name()).orElseThrow(), array);
    }
  }

  private static Frame frame(Path file) {
    try (ParticleRun run = ParticleRun.examine(file.toString(), ReadOptions.defaults())) {
      return run.raw(0);
    }
  }

  private static void assertSame(DataArray found, DataArray released) {
    double[] values = released.toDoubles();
    double largest = Arrays.stream(values).map(Math::abs).max().orElseThrow();
    assertThat(found.toDoubles())
        .as(released.name())
        .containsExactly(values, within(ROUNDING * largest));
  }

  @ParameterizedTest
  @CsvSource({
    "measure-stopped, measure 5-plate-study.odm --times last" + STOPPED,
    "measure-perforated, measure 5-plate-study.odm --times last" + PERFORATED,
    "limit, limit 5-plate-study.odm --fails body1.perforated --find speed --param thickness=0.0024",
    "optimize, optimize 5-plate-study.odm --minimize thickness --limit body1.perforated=0 --param speed=850"
  })
  void printsTheSameNumbers(String name, String command) throws IOException {
    JsonNode released = new ObjectMapper().readTree(ANSWERS.resolve(name + ".json").toFile());
    assertSame(Cli.succeed(folder, command + " --json").json(), released, "");
  }

  /** Compares numbers and truth values; an answer may gain keys, and change its wording. */
  private static void assertSame(JsonNode found, JsonNode released, String at) {
    JsonNode node = released.at(at);
    if (at.matches(
        "/quantities/body2\\.(perforated|failed|settled|residual\\w+|holeDiameter|spallMass)/0")) {
      // The release gave the ball a default outcome.
      assertThat(found.at(at).isNull()).as(at).isTrue();
    } else if (node.isNumber()) {
      assertThat(found.at(at).asDouble(Double.NaN))
          .as(at)
          .isCloseTo(node.asDouble(), within(ROUNDING * size(released, at)));
    } else if (node.isBoolean()) {
      assertThat(found.at(at)).as(at).isEqualTo(node);
    }
    node.fieldNames().forEachRemaining(key -> assertSame(found, released, at + "/" + key));
    for (int i = 0; node.isArray() && i < node.size(); i++) {
      assertSame(found, released, at + "/" + i);
    }
  }

  /** Across the line of the shot a vector nearly cancels, so its part along that sets the scale. */
  private static double size(JsonNode released, String at) {
    String along = at.replaceAll("\\.[yz]/", ".x/").replaceAll("(velocity|centre)/[12]$", "$1/0");
    return Math.max(Math.abs(released.at(at).asDouble()), Math.abs(released.at(along).asDouble()));
  }
}
