package org.onlydense.plugin.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.io.DataArray;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ParticleState;
import org.onlydense.io.ReadOptions;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.Dispatcher;
import org.onlydense.plugin.commands.ConvertCommand;
import org.onlydense.plugin.commands.InspectCommand;

/** {@code inspect} and {@code convert} on the example run. */
class FileCommandsTest {
  private static final String EXAMPLE =
      Path.of("../examples/impact/run.pvd").toAbsolutePath().toString();
  private static final String SHUFFLED =
      Path.of("../test-data/formats/legacy").toAbsolutePath().toString();

  @TempDir Path folder;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  private int run(String... words) {
    out.reset();
    var dispatcher = new Dispatcher(List.of(new InspectCommand(), new ConvertCommand()));
    return dispatcher.run(
        List.of(words), folder, new Console(new PrintStream(out), new PrintStream(err), false));
  }

  private ParticleRun open(String input) {
    return ParticleRun.open(folder.resolve(input).toString(), ReadOptions.defaults());
  }

  @Test
  void inspectDescribesARunOrAModel() throws IOException {
    assertThat(run("inspect", EXAMPLE, "--json", "--frames", ":-1")).isZero();
    JsonNode json = new ObjectMapper().readTree(out.toString());
    assertThat(json.get("frames").asInt()).isEqualTo(80);
    assertThat(json.get("particles").asInt()).isEqualTo(1808);
    assertThat(json.get("times").get(1).asDouble()).isEqualTo(8e-8);
    assertThat(json.get("id").isNull()).isTrue();
    assertThat(json.get("velocity").asText()).isEqualTo("velocity");
    assertThat(run("inspect", EXAMPLE)).isZero();
    assertThat(out.toString())
        .contains(
            "1,808 in 2 bodies (938 + 870)", "in steps of 8e-08 (from the index)", "m (the mass)");
  }

  @Test
  void inspectDescribesEachRunOfAStudy() throws IOException {
    run("convert", SHUFFLED, "--out", "study/a");
    Files.writeString(
        folder.resolve("study/s.json"),
        "{\"runs\": [{\"input\": \"a\"}, {\"input\": \"a/*_0001.vtp\"}]}");
    assertThat(run("inspect", "study/s.json", "--json")).isZero();
    assertThat(new ObjectMapper().readTree(out.toString()).findValuesAsText("frames"))
        .containsExactly("3", "1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"vtp", "vtu", "vtk", "vtkhdf"})
  void convertKeepsValuesTimesAndBodies(String format) {
    assertThat(run("convert", EXAMPLE, "--out", "out", "--format", format, "--frames", "::8"))
        .isZero();
    try (ParticleRun before = open(EXAMPLE);
        ParticleRun after = open("out")) {
      assertThat(after.times()).hasSize(11).endsWith(before.times()[80]);
      assertThat(after.bodies()).isEqualTo(before.bodies());
      for (DataArray array : before.raw(80).pointArrays()) {
        assertThat(after.raw(10).pointArray(array.name()).orElseThrow().toBytes())
            .isEqualTo(array.toBytes());
      }
    }
  }

  @Test
  void aSampleFollowsTheSameParticlesThroughShuffledFrames() {
    assertThat(run("convert", SHUFFLED, "--out", "out", "--sample", "5", "--fields", "velocity"))
        .isZero();
    ParticleRun sample = open("out");
    ParticleState last = sample.read(2, List.of());
    assertThat(sample.ids()).hasSize(5);
    assertThat(last.absent().isEmpty()).isTrue();
    assertThat(last.displacement()[12]).isEqualTo((sample.ids()[4] - 1) / 4f);
  }

  @Test
  void mistakesExitWithTwoAndWriteNothing() {
    assertThat(run("convert", EXAMPLE, "--out", "out", "--fields", "pressure")).isEqualTo(2);
    assertThat(run("convert", EXAMPLE, "--out", "out", "--format", "vtk", "--compress", "zlib"))
        .isEqualTo(2);
    assertThat(run("convert", EXAMPLE, "--out", "out", "--frames", "1-3")).isEqualTo(2);
    assertThat(run("inspect", EXAMPLE, "--id", "rho")).isEqualTo(2);
    assertThat(err.toString())
        .contains("no array 'pressure'; it has velocity, rho, m", "'rho' is no id");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void convertDoesNotOverwriteItsInput() {
    assertThat(run("convert", SHUFFLED, "--out", "out")).isZero();
    assertThat(run("convert", "out/*.vtp", "--out", "out/../out", "--frames", "0")).isEqualTo(2);
    assertThat(open("out").frames()).isEqualTo(3);
  }
}
