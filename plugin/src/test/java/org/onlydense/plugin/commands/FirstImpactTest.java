package org.onlydense.plugin.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.plugin.Cli;

/** A run ends at time 10, and at 14 its block would touch a wall that nothing has touched. */
class FirstImpactTest {
  @TempDir static Path folder;

  @BeforeAll
  static void fit() throws IOException {
    Files.createDirectories(folder.resolve("run"));
    for (int t = 0; t <= 10; t++) {
      var text = new StringBuilder("time,id,x,y,z,material,mass,vx,vy,vz\n");
      for (int i = 0; i < 200 + 27; i++) {
        int b = i - 200;
        text.append(
            b < 0
                ? "%d,%d,%d,%d,%d,1,1,0,0,0\n".formatted(t, i, i / 100, i % 10, i / 10 % 10)
                : "%d,%d,%d,%d,%d,2,1,1,0,0\n"
                    .formatted(t, i, t - 15 - b / 9, 4 + b % 3, 4 + b / 3 % 3));
      }
      Files.writeString(folder.resolve("run/p_" + t + ".csv"), text);
    }
    Cli.succeed(folder, "fit run --out m.odm");
  }

  private static double end(String series) {
    return Arrays.stream(Runs.times(folder.resolve(series))).max().orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {"forecast", "reconstruct"})
  void framesEndThereUnlessAskedToGoOn(String command) {
    String line = command + " m.odm --until 30 --out " + command;
    assertThat(Cli.succeed(folder, line).err()).contains("ends at time 14", "--extrapolate");
    assertThat(end(command)).isCloseTo(14, within(0.1));
    assertThat(Cli.succeed(folder, line + " --extrapolate").err()).contains("not credible");
    assertThat(end(command)).isEqualTo(30);
  }

  @Test
  void nothingIsMeasuredBeyondIt() throws IOException {
    JsonNode found = Cli.succeed(folder, "measure m.odm --until 30 --plane x=6 --json").json();
    int last = found.get("times").size() - 1;
    assertThat(found.at("/times/" + last).asDouble()).isCloseTo(14, within(0.1));
    assertThat(found.at("/quantities/body1.perforated/" + last).isNull()).isTrue();
    assertThat(found.get("warnings").toString()).contains("ends at time 14");
  }

  @Test
  void timesThatAreAllBeyondItAreRefused() {
    Cli result = Cli.run(folder, "forecast m.odm --times 20,25 --out none");
    assertThat(result.code()).isEqualTo(2);
    assertThat(result.err()).contains("ends at time 14");
  }

  @Test
  void theWarningsTravelInTheFiles() {
    Cli.succeed(folder, "forecast m.odm --times 25 --extrapolate --out warned");
    byte[] text =
        (byte[])
            Runs.frame(folder.resolve("warned"), 0).fieldArrays().stream()
                .filter(array -> array.name().equals("Warnings"))
                .findFirst()
                .orElseThrow()
                .storage();
    assertThat(new String(text, StandardCharsets.UTF_8)).contains("nothing has touched");
  }
}
