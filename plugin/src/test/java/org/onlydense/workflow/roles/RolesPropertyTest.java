package org.onlydense.workflow.roles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.onlydense.plugin.Cli;
import org.onlydense.rom.math.Vectors;

/**
 * Whatever its arrays are called, and whatever lies beside them, a run's values are right, unknown
 * or refused.
 */
class RolesPropertyTest {
  private static final List<String> IDS =
      List.of("id", "Idp", "NODE_ID", "a7", "column", "temperature");
  private static final List<String> VELOCITIES =
      List.of("velocity", "Vel", "U", "MP_VELOCITY", "b2", "force", "displacement_rate");
  private static final List<String> MASSES =
      List.of("mass", "m", "p.mass", "SPH_Mass", "Nodal_Mass", "c9");

  @TempDir Path folder;

  private static String pick(Random random, List<String> names) {
    return names.get(random.nextInt(names.size()));
  }

  static LongStream seeds() {
    return LongStream.range(0, 80);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noValueIsWrong(long seed) throws IOException {
    var random = new Random(new Random(seed).nextLong());
    var run = new Flight().scalar("material", i -> Flight.isHeavy(i) ? 1 : 2);
    run.timed = random.nextInt(4) > 0;
    String id = pick(random, IDS);
    run.scalar(id, i -> 7 * i + 3);
    boolean shuffled = random.nextBoolean();
    if (shuffled) {
      run.shuffled();
    }
    String velocity = random.nextInt(5) == 0 ? null : pick(random, VELOCITIES);
    if (velocity != null) {
      run.with(velocity, Flight::velocity);
    }
    switch (random.nextInt(4)) {
      case 0 ->
          run.with("rho", (i, t) -> new double[] {Flight.mass(i) * (2 + t)})
              .with("Volume", (i, t) -> new double[] {1 / (2 + t)});
      case 1 ->
          run.scalar("mass_a", i -> Flight.isHeavy(i) ? Flight.mass(i) : 0)
              .scalar("mass_b", i -> Flight.isHeavy(i) ? 0 : Flight.mass(i));
      default -> run.scalar(pick(random, MASSES), Flight::mass);
    }
    decoys(random)
        .forEach(
            (name, values) -> {
              if (random.nextInt(3) == 0) {
                run.arrays.putIfAbsent(name, values);
              }
            });
    run.write(folder);
    addFiles(random, run);

    Cli answer = Cli.run(folder, "measure . --times last --json");
    assertThat(answer.code()).as(answer.err()).isZero();
    JsonNode found = answer.json().get("quantities");
    Flight.truth()
        .forEach(
            (name, truth) -> {
              JsonNode value = found.get(name).get(0);
              if (!value.isNull()) {
                assertThat(value.asDouble())
                    .as(name + " of " + run.arrays.keySet())
                    .isCloseTo(truth, withinPercentage(0.1));
              }
            });
    JsonNode read = Cli.succeed(folder, "inspect . --json").json();
    if (shuffled) {
      assertThat(read.get("id").asText()).isEqualTo(id);
    }
    if (velocity != null && run.timed) {
      assertThat(read.get("velocity").asText()).isEqualTo(velocity);
    }
  }

  private static Map<String, Flight.Quantity> decoys(Random random) {
    Map<String, Flight.Quantity> decoys = new LinkedHashMap<>();
    decoys.put(pick(random, List.of("U", "v", "Velocity")), Flight::displacement);
    decoys.put(pick(random, List.of("vel", "momentum")), (i, t) -> new double[] {i % 3, -4, 1 + t});
    decoys.put("q", (i, t) -> Vectors.times(Flight.mass(i), Flight.velocity(i, t)));
    decoys.put(
        pick(random, List.of("m", "mass_ratio", "massive")),
        (i, t) -> new double[] {1 + i + 90 * t});
    decoys.put(
        pick(random, List.of("index", "gid", "slot")),
        (i, t) -> new double[] {(i + Math.round(t / Flight.DT) * 37) % Flight.SIZE});
    decoys.put("active", (i, t) -> new double[] {(i + Math.round(t / Flight.DT)) % 4 == 0 ? 0 : 1});
    return decoys;
  }

  private void addFiles(Random random, Flight run) throws IOException {
    if (random.nextBoolean()) {
      Files.writeString(folder.resolve("Run.csv"), "name;steps\nflight;900\n");
    }
    if (random.nextInt(3) == 0) {
      var gauges = new Flight().scalar("height", i -> i);
      gauges.name = "gauge";
      gauges.timed = run.timed;
      gauges.points = (i, t) -> new double[] {i, -3, t};
      gauges.rows = frame -> IntStream.range(0, 3);
      gauges.write(folder);
    }
    if (random.nextInt(3) == 0) {
      run.name = "part";
      run.rows = frame -> IntStream.range(0, Flight.SIZE / 2);
      run.write(folder);
    }
  }
}
