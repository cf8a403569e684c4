package org.onlydense.plugin.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.plugin.Cli;

class MainJobTest {
  @Test
  void theExampleRunsEndToEndAndPrintsTheReportsFigures(@TempDir Path folder) throws IOException {
    Cli result = Cli.succeed(folder, "run EXAMPLE --out out --steps 100 --fields rho --tables");
    JsonNode report = new ObjectMapper().readTree(folder.resolve("out/report.json").toFile());
    JsonNode velocity = report.at("/reconstruction/velocity");
    assertThat(velocity.get("r2").asDouble())
        .isGreaterThan(0.999)
        .isCloseTo(velocity.at("/pod/r2").asDouble(), within(1e-4));
    assertThat(report.at("/forecast/backtest/ratio").asDouble()).isBetween(0.01, 1.0);
    assertThat(result.out())
        .contains(String.format(Locale.ROOT, "%.2e", velocity.get("mse").asDouble()));
    assertThat(Runs.times(folder.resolve("out/reconstructed")))
        .isEqualTo(Runs.times(Cli.EXAMPLE.getParent()));
    assertThat(Runs.times(folder.resolve("out/forecast"))).hasSize(20);
    assertThat(Runs.times(folder.resolve("out/modes"))).hasSize(32);

    JsonNode again = Cli.succeed(folder, "evaluate out/model.odm EXAMPLE --json").json();
    assertThat(again.at("/reconstruction/velocity/r2").asDouble())
        .isCloseTo(velocity.get("r2").asDouble(), within(1e-6));
    Cli.succeed(folder, "forecast out/model.odm --out later");
    assertThat(Runs.frame(folder.resolve("later"), 19).points().toDoubles())
        .containsExactly(
            Runs.frame(folder.resolve("out/forecast"), 19).points().toDoubles(), within(1e-8));
    assertThat(Cli.succeed(folder, "inspect out/model.odm --json").json().get("frames").asInt())
        .isEqualTo(81);
  }

  @Test
  void everyCommandHasHelpWithAnExample(@TempDir Path folder) {
    List<String> names =
        Cli.succeed(folder, "--help")
            .out()
            .lines()
            .filter(line -> line.startsWith("  "))
            .map(line -> line.strip().split(" ")[0])
            .toList();
    assertThat(names)
        .contains(
            "run",
            "inspect",
            "convert",
            "fit",
            "reconstruct",
            "forecast",
            "modes",
            "evaluate",
            "batch",
            "view",
            "doctor");
    for (String name : names) {
      assertThat(Cli.succeed(folder, name + " --help").out())
          .contains("Example:\n  onlydense " + name);
    }
  }
}
