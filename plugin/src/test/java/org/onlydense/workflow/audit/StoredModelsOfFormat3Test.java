package org.onlydense.workflow.audit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.plugin.Cli;

/** What format 3 added must read as it did when the fixtures were written. */
class StoredModelsOfFormat3Test {
  private static final Path MODELS = Path.of("../test-data/models").toAbsolutePath();

  @TempDir Path folder;

  @Test
  void aModelWithGapsAndFieldArraysStillHoldsItsRun() throws IOException {
    Files.copy(MODELS.resolve("3-pod-gaps.odm"), folder.resolve("m.odm"));
    Sheet.full().write(folder.resolve("run"));
    JsonNode check =
        Cli.succeed(folder, "evaluate m.odm run --strict --json").json().get("boundCheck");
    assertThat(check.get("frames").asInt()).isEqualTo(Sheet.FRAMES);
    assertThat(Cli.succeed(folder, "inspect m.odm --json").json().get("omittedParts")).isEmpty();
  }

  /** In each of five runs, 125 particles cross the plane and leave soon after. */
  @Test
  void aStudyKeepsItsCrossingsAndOneOfFormat2RefusesItsOwn() throws IOException {
    String request = " --maximize speed --limit plane1.mass<=60 --json";
    JsonNode answer = Cli.run(MODELS, "optimize 3-pod-planes.odm --time 0.5" + request).json();
    assertThat(answer.at("/nearestMiss/quantities/plane1.mass/value").asDouble()).isEqualTo(125);
    assertThat(Cli.run(MODELS, "optimize 2-pod-planes.odm" + request).err())
        .contains("plane1 is too low", "fit the study again");
  }
}
