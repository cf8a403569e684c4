package org.onlydense.workflow.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.plugin.Cli;
import org.onlydense.workflow.Workflow;

class ReportTest {
  private static final Path MODELS = Path.of("../test-data/models").toAbsolutePath().normalize();

  @Test
  void aProgramGetsWhatInspectPrints() throws IOException {
    Report report = Workflow.describeModel(MODELS.resolve("4-pod-choices.odm"));
    assertThat(report.model()).isEqualTo("4-pod-choices.odm");
    assertThat(report.choices()).isNotEmpty();
    assertThat(report.verdicts().get(0).topic()).isEqualTo("New designs");
    assertThat(
            Cli.succeed(MODELS, "inspect 4-pod-choices.odm --json")
                .json()
                .at("/study/error")
                .asDouble())
        .isEqualTo(report.study().error());
  }

  @Test
  void whatAnOldModelDoesNotSayIsNull() throws IOException {
    Report report = Workflow.describeModel(MODELS.resolve("pod-operator.odm"));
    assertThat(report.firstField().worst()).isNull();
    assertThat(report.omittedArrays()).isNull();
    assertThat(report.deletionVerdict().grade()).isEqualTo(Verdict.Grade.UNKNOWN);
  }

  @Test
  void aPassedCheckSaysWhatItDoesNotCount(@TempDir Path folder) throws IOException {
    Files.createDirectory(folder.resolve("in"));
    for (int j = 0; j < 6; j++) {
      var table = new StringBuilder("# a comment\nid,x,y,z\n");
      for (int i = 0; i < 16; i++) {
        table.append(i + "," + (i % 4 + 0.01 * j * i) + "," + i / 4 + ",0\n");
      }
      Files.writeString(folder.resolve("in/frame_" + j + ".csv"), table);
    }
    Cli.succeed(folder, "fit in --out m.odm --basis pod --dynamics linear --max-error 1%");
    assertThat(Cli.succeed(folder, "evaluate m.odm in --strict").out())
        .contains(
            "can be deleted", "not count OnlyDense's own outputs in the folder, or comment lines");
  }
}
