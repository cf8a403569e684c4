package org.onlydense.plugin.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.plugin.Cli;

/**
 * A cube of side 1 that is pushed with a speed v ends with v (1 − h^1.5) at a particle spacing h.
 */
class LevelsTest {
  private static final String LIMIT = " --fails body0.speed>3 --find push --json";
  private static final String OPTIMIZE =
      " --maximize push --limit body0.speed<=3 --confidence 0.5 --json";

  @TempDir static Path folder;

  private static double kept(double spacing) {
    return 1 - Math.pow(spacing, 1.5);
  }

  private static String simulate(int side, double push) throws IOException {
    Path run = Files.createDirectories(folder.resolve(side + "-" + push));
    double speed = push * kept(1.0 / side);
    for (int t = 0; t < 4; t++) {
      var text = new StringBuilder("time,id,x,y,z,mass,vx,vy,vz\n");
      for (int i = 0; i < side * side * side; i++) {
        text.append(
            "%s,%d,%s,%s,%s,%s,%s,0,0\n"
                .formatted(
                    0.01 * t,
                    i,
                    (i % side + 0.5) / side + 0.01 * speed * t,
                    (i / side % side + 0.5) / side,
                    (i / side / side + 0.5) / side,
                    Math.pow(side, -3),
                    speed));
      }
      Files.writeString(run.resolve("p_" + t + ".csv"), text);
    }
    return run.getFileName().toString();
  }

  /** Returns what the fit said. */
  private static Cli fit(String name, String column, IntFunction<Object> cell, int... sides)
      throws IOException {
    var table = new StringBuilder("input" + column + ",push\n");
    for (int side : sides) {
      for (double push : new double[] {2, 2.7, 3.3, 4, 4.5}) {
        table.append(
            simulate(side, push)
                + (column.isEmpty() ? "" : "," + cell.apply(side))
                + ","
                + push
                + "\n");
      }
    }
    Files.writeString(folder.resolve(name + ".csv"), table);
    return Cli.succeed(folder, "fit %s.csv --out %1$s.odm --dynamics linear".formatted(name));
  }

  private static JsonNode ask(String line) throws IOException {
    return Cli.succeed(folder, line).json();
  }

  @BeforeAll
  static void studies() throws IOException {
    assertThat(fit("three", "", side -> "", 4, 5, 8).err()).doesNotContain("repeat");
    fit("one", "", side -> "", 4);
  }

  @Test
  void answersAtTheFinestLevelAndSaysWhereTheLevelsHead() throws IOException {
    JsonNode found = ask("limit three.odm" + LIMIT);
    assertThat(found.at("/points/0/value").asDouble())
        .isCloseTo(3 / kept(0.125), withinPercentage(0.3));
    assertThat(found.at("/resolution/spacing").asDouble()).isEqualTo(0.125);
    assertThat(found.at("/resolution/status").asText()).isEqualTo("converging");
    assertThat(found.at("/resolution/levels/2/value").asDouble())
        .isCloseTo(3 / kept(0.25), withinPercentage(0.3));
    assertThat(found.at("/resolution/extrapolated").asDouble()).isCloseTo(3, withinPercentage(1.5));
    assertThat(ask("limit three.odm --spacing 0.2" + LIMIT).at("/points/0/value").asDouble())
        .isCloseTo(3 / kept(0.2), withinPercentage(0.3));
  }

  @Test
  void aDesignIsMeasuredAndPredictedAtTheFinestLevel() throws IOException {
    JsonNode found = ask("measure three.odm --param push=3 --times last --json");
    assertThat(found.at("/quantities/body0.speed/0").asDouble())
        .isCloseTo(3 * kept(0.125), withinPercentage(1));
    assertThat(found.at("/quantities/total.particles/0").asInt()).isEqualTo(512);
    assertThat(found.at("/resolution/quantities/body0.speed/order").asDouble())
        .isCloseTo(1.5, within(0.2));
  }

  @Test
  void optimizeNeverChoosesTheSpacingWhateverItsColumnHolds() throws IOException {
    fit("column", ",across", side -> side, 4, 8);
    fit("millimetres", ",s", side -> 1000.0 / side, 4, 8);
    fit("words", ",quality", side -> side == 4 ? "coarse" : "fine", 4, 8);
    for (String model : List.of("three", "column", "millimetres", "words")) {
      assertThat(ask("optimize " + model + ".odm" + OPTIMIZE).at("/params/push").asDouble())
          .as(model)
          .isCloseTo(3 / kept(0.125), withinPercentage(0.5));
    }
    JsonNode coarse = ask("optimize millimetres.odm --param s=250" + OPTIMIZE);
    assertThat(coarse.at("/params/push").asDouble())
        .isCloseTo(3 / kept(0.25), withinPercentage(0.5));
    assertThat(coarse.at("/resolution/status").asText()).isEqualTo("unchecked");
    assertThat(Cli.run(folder, "optimize millimetres.odm --range s=125:250" + OPTIMIZE).err())
        .contains("--spacing");
  }

  @Test
  void oneLevelIsUncheckedAndItsSuggestedRunsJoinTheStudy() throws IOException {
    JsonNode resolution = ask("limit one.odm" + LIMIT).get("resolution");
    assertThat(resolution.get("status").asText()).isEqualTo("unchecked");
    assertThat(resolution.get("extrapolated").isNull()).isTrue();
    assertThat(resolution.at("/check/particleSpacing").asDouble()).isEqualTo(0.18);
    assertThat(Cli.run(folder, "limit one.odm --spacing 0.125" + LIMIT).err())
        .contains("say nothing of 0.125");

    var table =
        new StringBuilder(
            Files.readString(folder.resolve("one.csv"))
                .replace("\n", ",\n")
                .replace("push,", "push,particleSpacing"));
    for (JsonNode run :
        ask("suggest one.odm --fails body0.speed>3 --spacing 0.125 --count 2 --json").get("runs")) {
      double push = run.at("/params/push").asDouble();
      table.append(
          "%s,%s,%s\n".formatted(simulate(8, push), push, run.at("/params/particleSpacing")));
    }
    Files.writeString(folder.resolve("more.csv"), table);
    Cli.succeed(folder, "fit more.csv --out more.odm --dynamics linear");
    assertThat(ask("limit more.odm" + LIMIT).at("/points/0/value").asDouble())
        .isCloseTo(3 / kept(0.125), withinPercentage(1));
    assertThat(ask("suggest more.odm --json").findValues("particleSpacing"))
        .hasSize(4)
        .allMatch(spacing -> spacing.asDouble() == 0.125 || spacing.asDouble() == 0.25);
  }

  @Test
  void inspectGivesEachBodysSpacing() throws IOException {
    assertThat(Cli.succeed(folder, "inspect 8-2.0").out()).contains("body0 0.125 (8 across)");
  }
}
