package org.onlydense.workflow.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.plugin.Cli;

/**
 * A study whose cube keeps a share of its speed that is set by the alloy and by the logarithm of a
 * viscosity.
 */
class ParameterKindsTest {
  private static final List<String> ALLOYS = List.of("6061-T6", "steel", "Ti \"64\" <b>");
  private static final double[] KEPT = {0.2, 0.05, 0.3};

  @TempDir static Path folder;

  private static double last(double viscosity, int alloy) {
    return Sweep.last(1, KEPT[alloy] - 0.1 * Math.log10(viscosity));
  }

  @BeforeAll
  static void fit() throws IOException {
    var sweep = new Sweep(folder, "viscosity,alloy");
    for (int k = 0; k < 15; k++) {
      double viscosity = Math.pow(10, -6 * k / 14.0);
      sweep.add(
          viscosity + ",\"" + ALLOYS.get(k % 3).replace("\"", "\"\"") + "\"",
          1,
          KEPT[k % 3] - 0.1 * Math.log10(viscosity),
          21,
          Sweep.Fault.NONE);
    }
    assertThat(sweep.fit("").code()).isZero();
  }

  private static JsonNode optimum(String request) throws IOException {
    return Cli.succeed(folder, "optimize m.odm --json " + request).json().get("params");
  }

  @Test
  void aChoiceIsFitted() throws IOException {
    JsonNode found =
        Cli.succeed(
                folder,
                "measure m.odm --times last --json --param viscosity=3e-4 --param alloy=Steel")
            .json();
    assertThat(found.at("/quantities/body2.speed/0").asDouble())
        .isCloseTo(last(3e-4, 1), withinPercentage(1));
    assertThat(Cli.run(folder, "measure m.odm --param viscosity=1 --param alloy=lead").err())
        .contains("alloy is one of 6061-T6, steel");
    assertThat(Cli.succeed(folder, "measure m.odm --param viscosity=1").err())
        .contains("alloy is taken to be 6061-T6");
    assertThat(Cli.succeed(folder, "inspect m.odm --json").json().at("/choices/alloy/2").asText())
        .isEqualTo(ALLOYS.get(2));
  }

  @Test
  void theSearchFindsTheBestChoiceInTheLowestDecade() throws IOException {
    JsonNode best =
        optimum(
            "--minimize viscosity --range alloy=6061-T6,steel --limit body2.speed<="
                + last(2e-6, 1));
    assertThat(best.get("alloy").asText()).isEqualTo("steel");
    assertThat(best.get("viscosity").asDouble()).isCloseTo(2e-6, withinPercentage(10));
  }

  @Test
  void aChoiceThatIsNotNamedIsTakenAtItsWorst() throws IOException {
    JsonNode best = optimum("--minimize viscosity --limit body2.speed<=" + last(0.025, 2));
    assertThat(best.get("alloy").asText()).isEqualTo(ALLOYS.get(2));
    assertThat(best.get("viscosity").asDouble()).isCloseTo(0.025, withinPercentage(10));
  }

  @Test
  void aSearchKeepsToListedValues() throws IOException {
    String request =
        "--minimize viscosity --param alloy=6061-T6 --limit body2.speed<=" + last(0.025, 0);
    assertThat(
            optimum(request + " --range viscosity=0.001,0.02,0.05,0.1").get("viscosity").asDouble())
        .isEqualTo(0.05);
    assertThat(optimum(request + " --range viscosity=0.01:1:0.01").get("viscosity").asDouble())
        .isEqualTo(0.03);
  }

  @Test
  void suggestionsCoverTheDecadesAndTheChoices() throws IOException {
    JsonNode runs = Cli.succeed(folder, "suggest m.odm --count 12 --json").json().get("runs");
    assertThat(runs.findValuesAsText("alloy")).hasSameElementsAs(ALLOYS);
    assertThat(runs.findValues("viscosity").stream().filter(value -> value.asDouble() < 1e-3))
        .hasSizeBetween(4, 8);
  }

  @Test
  void aLimitIsFoundForOneChoice() throws IOException {
    JsonNode point =
        Cli.succeed(
                folder,
                "limit m.odm --json --find viscosity --param alloy=steel --fails body2.speed>"
                    + last(1e-3, 1))
            .json()
            .at("/points/0");
    assertThat(point.at("/params/alloy").asText()).isEqualTo("steel");
    assertThat(point.get("value").asDouble()).isCloseTo(1e-3, withinPercentage(10));
  }

  @Test
  void aFirstSetHasEveryCombinationAtMostOnce() {
    assertThat(
            Cli.succeed(
                    folder, "suggest --range layers=1:3:1 --range alloy=al,steel --count 30 --csv")
                .out()
                .lines()
                .skip(1)
                .map(line -> line.substring(line.indexOf(',') + 1)))
        .containsExactlyInAnyOrder("1,al", "2,al", "3,al", "1,steel", "2,steel", "3,steel");
  }
}
