package org.onlydense.workflow.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onlydense.plugin.Cli;

/** Each is of a cube, body 2, whose speed falls to a known value on a plate. */
class StoredModelsOfFormats4To6Test {
  private static final Path MODELS = Path.of("../test-data/models").toAbsolutePath();

  @ParameterizedTest
  @CsvSource({
    "4-kernel-rounded.odm, 487.3",
    "4-pod-choices.odm --param speed=1200 --param alloy=lead, 936.3",
    "5-pod-symmetry.odm, 602.7",
    "5-pod-symmetry.odm --symmetry none, 665.8"
  })
  void givesTheFinalSpeed(String model, double speed) throws IOException {
    JsonNode found = Cli.succeed(MODELS, "measure " + model + " --times last --json").json();
    assertThat(found.at("/quantities/body2.speed/0").asDouble()).isCloseTo(speed, within(0.5));
  }

  /** Twelve shots whose limit is 1, of which four end with the plug still flying at the plane. */
  @Test
  void aStudyOfFormat6KeepsItsVerdictsAndWhatIsOnItsWay() throws IOException {
    JsonNode limit =
        Cli.succeed(MODELS, "limit 6-plug-study.odm --fails plane1.mass>0 --find speed --json")
            .json();
    assertThat(limit.at("/points/0/value").asDouble()).isCloseTo(0.9982, within(0.002));
    JsonNode run =
        Cli.succeed(MODELS, "measure 6-plug-study.odm --run 8 --times last --json").json();
    assertThat(run.at("/quantities/body1.residualSpeed/0").asDouble())
        .isCloseTo(0.5879, within(1e-4));
  }

  /** Grains fall on a floor and wear as they land; their true mean height at time 70 is 1.27. */
  @Test
  void aRunOfFormat6KeepsItsWallsItsFlowAndItsLimits() throws IOException {
    JsonNode found =
        Cli.succeed(MODELS, "measure 6-grains-walls.odm --until 70 --json")
            .json()
            .get("quantities");
    int last = found.get("body1.centre.y").size() - 1;
    assertThat(found.get("body1.centre.y").get(last).asDouble()).isCloseTo(1.60, within(0.02));
    assertThat(found.get("body1.wear.min")).allMatch(least -> least.asDouble() == 0);
    assertThat(found.get("body1.wear.max").get(last).asDouble()).isEqualTo(1);
  }
}
