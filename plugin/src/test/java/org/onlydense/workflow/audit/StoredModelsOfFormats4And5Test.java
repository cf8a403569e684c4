package org.onlydense.workflow.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onlydense.plugin.Cli;

/** Each is of a cube, body 2, whose speed falls to a known value on a plate. */
class StoredModelsOfFormats4And5Test {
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
}
