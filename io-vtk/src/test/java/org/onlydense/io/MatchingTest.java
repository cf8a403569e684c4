package org.onlydense.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Following particles from frame to frame. */
class MatchingTest {
  private static final int[] ALL = SampleRuns.all();

  @TempDir Path folder;

  private ParticleRun open(int frames, IntFunction<String> frame) {
    return SampleRuns.open(SampleRuns.series(folder, frames, frame));
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "-50, 3", "9007199254740993, 1", "-4611686018427387904, 40000000000000001"})
  void idsOfAnySpreadStayExact(long lowest, long gap) {
    ParticleRun run =
        open(
            3,
            step ->
                SampleRuns.frame(
                    step,
                    SampleRuns.shuffled(step),
                    SampleRuns.array(
                        "Idp", "Int64", 1, SampleRuns.shuffled(step), i -> lowest + gap * i)));
    assertThat(run.ids())
        .containsExactly(Arrays.stream(ALL).mapToLong(i -> lowest + gap * i).toArray());
    SampleRuns.assertMoved(run, 2, 2);
  }

  @Test
  void smallMovesFarFromTheOriginSurvive() {
    ParticleRun run = open(2, step -> SampleRuns.vtp(ALL, i -> (1e9 + i + step / 1024.0) + " 0 0"));
    assertThat(run.read(1, List.of()).displacement()[3]).isEqualTo(1 / 1024f);
  }

  @Test
  void aDecoyIdLosesToTheArrayThatGivesContinuousMotion() {
    ParticleRun run =
        open(
            3,
            step ->
                SampleRuns.frame(
                    step,
                    SampleRuns.shuffled(step),
                    SampleRuns.ids(ALL),
                    SampleRuns.array("label", "Float32", 1, SampleRuns.shuffled(step), i -> i)));
    assertThat(run.idName()).isEqualTo("label");
    SampleRuns.assertMoved(run, 2, 2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void reorderingWithoutIdsIsRefusedButCanBeConverted(boolean withVelocity) {
    IntFunction<String> frame =
        step -> {
          int[] rows = step < 2 ? ALL : SampleRuns.shuffled(0);
          return SampleRuns.frame(step, rows, withVelocity ? SampleRuns.velocities(rows) : "");
        };
    assertThatThrownBy(() -> open(4, frame)).hasMessageContainingAll("f_2.vtp", "reordered");
    assertThat(ParticleRun.examine(folder.toString(), ReadOptions.defaults()).raw(3).size())
        .isEqualTo(SampleRuns.SIZE);
    assertThat(
            ParticleRun.open(folder.toString(), ReadOptions.defaults().withJumpsAllowed())
                .problems())
        .isEmpty();
  }

  @Test
  void reorderingBetweenProbesIsCaughtByRead() {
    ParticleRun run =
        open(1400, step -> SampleRuns.frame(step, step < 5 ? ALL : SampleRuns.shuffled(0)));
    assertThatThrownBy(() -> IntStream.range(0, 9).forEach(frame -> run.read(frame, List.of())))
        .hasMessageContainingAll("f_5.vtp", "reordered");
  }

  @Test
  void aRigidBodyMayTurnAndTravelFarBetweenFrames() {
    ParticleRun run =
        open(
            4,
            step ->
                SampleRuns.vtp(
                    ALL,
                    i -> {
                      double angle = 2.5 * step;
                      double x = SampleRuns.start(i, 0);
                      double y = SampleRuns.start(i, 1);
                      return (50 * step + x * Math.cos(angle) - y * Math.sin(angle))
                          + " "
                          + (x * Math.sin(angle) + y * Math.cos(angle))
                          + " "
                          + SampleRuns.start(i, 2);
                    }));
    assertThat(run.read(3, List.of()).displacement()[0]).isEqualTo(150);
  }

  @Test
  void departedParticlesAreMasked() {
    IntFunction<int[]> rows =
        step -> Arrays.stream(SampleRuns.shuffled(step)).filter(i -> i >= 10 * step).toArray();
    ParticleRun run =
        open(3, step -> SampleRuns.frame(step, rows.apply(step), SampleRuns.ids(rows.apply(step))));
    assertThat(run.read(2, List.of()).absent().stream().toArray())
        .containsExactly(IntStream.range(0, 20).toArray());
    assertThat(run.notes()).anyMatch(note -> note.contains("20 of 216"));
    SampleRuns.assertMoved(run, 2, 2);
  }

  @ParameterizedTest
  @CsvSource({"EROSION_STATUS, 1", "EROSION_STATUS, 0", "eroded, 0", "active, 1"})
  void flaggedParticlesAreMaskedWhateverTheirValues(String flag, int alive) {
    ParticleRun run =
        open(
            3,
            step ->
                SampleRuns.vtp(
                    ALL,
                    i -> i < step ? "nan nan nan" : SampleRuns.position(i, step * SampleRuns.DT),
                    SampleRuns.array(flag, "Int32", 1, ALL, i -> i < step ? 1 - alive : alive)));
    assertThat(run.read(2, List.of()).absent().stream().toArray()).containsExactly(0, 1);
    SampleRuns.assertMoved(run, 2, 2);
  }

  @ParameterizedTest
  @CsvSource({
    "0 1 2 | 0 1 | 0 1 2, f_2.vtp, recycled",
    "0 1 2 | 0 1 1 | 0 1 2, f_1.vtp, twice",
    "0 1 2 | | 0 1 2, f_1.vtp, no particles"
  })
  void whatCannotBeFollowedIsRefusedByName(String frames, String file, String cause) {
    IntFunction<int[]> rows =
        step ->
            Stream.of(frames.split("\\|")[step].split(" "))
                .filter(word -> !word.isEmpty())
                .mapToInt(Integer::parseInt)
                .toArray();
    assertThatThrownBy(
            () ->
                open(
                    3,
                    step ->
                        SampleRuns.frame(step, rows.apply(step), SampleRuns.ids(rows.apply(step)))))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(file, cause);
    assertThat(ParticleRun.examine(folder.toString(), ReadOptions.defaults()).particles())
        .isEqualTo(3);
  }

  @Test
  void anIdThatIsReusedAtTheInletIsRefused() {
    IntFunction<String> frame =
        step ->
            SampleRuns.vtp(
                ALL,
                i -> i == 5 && step > 1 ? "0 0 0" : SampleRuns.position(i, step * SampleRuns.DT),
                SampleRuns.ids(ALL),
                SampleRuns.velocities(ALL));
    assertThatThrownBy(() -> open(3, frame))
        .hasMessageContainingAll("f_2.vtp", "id 6 ", "recycled");
  }

  @Test
  void nanIsRefusedOnlyWhereItIsAskedFor() {
    ParticleRun run =
        open(
            2,
            step ->
                SampleRuns.frame(
                    step,
                    ALL,
                    SampleRuns.ids(ALL),
                    SampleRuns.array(
                        "p", "Float32", 1, ALL, i -> i >= 7 && step == 1 ? "-nan(ind)" : step)));
    SampleRuns.assertMoved(run, 1, 1);
    assertThatThrownBy(() -> run.read(1, List.of("p")))
        .hasMessageContainingAll("f_1.vtp", "'p' is NaN", "id 8 ", "--fields");
  }

  @Test
  void velocityAlwaysHasThreeComponents() {
    String[] scalars =
        Stream.of("vx", "vy", "vz")
            .map(
                name ->
                    SampleRuns.array(
                        name, "Float64", 1, ALL, i -> SampleRuns.velocity(i, name.charAt(1) - 'x')))
            .toArray(String[]::new);
    ParticleRun run = open(2, step -> SampleRuns.frame(step, ALL, scalars));
    assertThat(run.fields()).isEqualTo(Map.of("velocity", 3));
    assertThat(run.read(1, List.of("velocity")).field("velocity")).startsWith(1, -0.5f, 0, 1);
    ParticleRun flat =
        open(
            2,
            step ->
                SampleRuns.vtp(
                    ALL,
                    i -> (i + step) + " 4 " + (i % 2 + 2 * step),
                    SampleRuns.array("Vel", "Float32", 2, ALL, i -> "1 2")));
    assertThat(flat.read(1, List.of("Vel")).field("Vel")).startsWith(1, 0, 2, 1);
  }

  @Test
  void aDisplacementArrayMovesFixedPoints() {
    ParticleRun run =
        open(
            3,
            step ->
                SampleRuns.frame(
                    0,
                    ALL,
                    SampleRuns.array(
                        "Displacements",
                        "Float64",
                        3,
                        ALL,
                        i ->
                            step * SampleRuns.DT * SampleRuns.velocity(i, 0)
                                + " "
                                + (0 - step * SampleRuns.DT / 2)
                                + " 0")));
    assertThat(run.displacementName()).isEqualTo("Displacements");
    assertThat(run.moves()).isTrue();
    assertThat(run.fields()).isEmpty();
    assertThat(run.read(2, List.of()).displacement()).startsWith(0.25f, -0.125f, 0);
  }

  @Test
  void scalarsOnFixedPointsStayFields() {
    ParticleRun run =
        open(
            2,
            step ->
                SampleRuns.frame(
                    0,
                    ALL,
                    SampleRuns.array("u", "Float32", 1, ALL, i -> step),
                    SampleRuns.array("v", "Float32", 1, ALL, i -> -step)));
    assertThat(run.moves()).isFalse();
    assertThat(run.fields()).isEqualTo(Map.of("u", 1, "v", 1));
  }

  @Test
  void onlyArraysThatNeverChangeAreConstants() {
    ParticleRun run =
        open(
            200,
            step -> {
              int[] rows = Arrays.stream(SampleRuns.shuffled(step)).filter(i -> i < 8).toArray();
              return SampleRuns.frame(
                  step,
                  rows,
                  SampleRuns.ids(rows),
                  SampleRuns.array("mass", "Float32", 1, rows, i -> i + 1),
                  SampleRuns.array("material", "Int32", 1, rows, i -> i < 2 ? 9 : 4),
                  SampleRuns.array("late", "Float32", 1, rows, i -> step == 199 ? 2 : 1),
                  SampleRuns.array("contact", "Float32", 1, rows, i -> step == 3 ? 1 : 0));
            });
    assertThat(run.constants())
        .extracting(DataArray::name)
        .containsExactly("id", "mass", "material");
    assertThat(run.constants().get(1).toFloats()).containsExactly(1, 2, 3, 4, 5, 6, 7, 8);
    assertThat(run.massName()).isEqualTo("mass");
    assertThat(run.bodies()).containsExactly(0, 0, 1, 1, 1, 1, 1, 1);
    assertThat(run.fields()).containsOnlyKeys("late", "contact");
  }

  @Test
  void threadsShareARun() {
    ParticleRun run = open(20, SampleRuns::frame);
    IntStream.range(0, 200).parallel().forEach(i -> SampleRuns.assertMoved(run, i % 20, i % 20));
  }

  @Test
  void theExampleIsTwoBodiesWithoutIds() {
    ParticleRun run = SampleRuns.open(Path.of("..", "examples", "impact"));
    assertThat(run.frames()).isEqualTo(81);
    assertThat(run.idName()).isNull();
    assertThat(Arrays.stream(run.bodies()).sum()).isEqualTo(870);
    IntStream.range(0, 81)
        .forEach(frame -> assertThat(run.read(frame, List.of("rho")).field("rho")).hasSize(1808));
  }

  @Test
  void spareArraysAreFilledWhateverTheyHeld() {
    IntFunction<int[]> rows =
        step -> Arrays.stream(SampleRuns.shuffled(step)).filter(i -> i >= step / 2).toArray();
    ParticleRun run =
        open(
            4,
            step ->
                SampleRuns.frame(
                        step,
                        rows.apply(step),
                        SampleRuns.ids(rows.apply(step)),
                        SampleRuns.array(
                            "Vel",
                            "Float32",
                            2,
                            rows.apply(step),
                            i -> SampleRuns.velocity(i, 0) + " -0.5"))
                    .replaceFirst("Float64", "Float32"));
    List<float[]> spare = List.of(new float[3 * SampleRuns.SIZE], new float[3 * SampleRuns.SIZE]);
    for (int frame : new int[] {1, 3, 0, 1}) {
      spare.forEach(values -> Arrays.fill(values, Float.NaN));
      ParticleState state = run.read(frame, List.of("Vel"), Map.of(), spare);
      assertThat(state.displacement()).isSameAs(spare.get(0));
      assertThat(state.absent().cardinality()).isEqualTo(frame / 2);
      assertThat(state.displacement()).containsExactly(run.read(frame, List.of()).displacement());
      assertThat(state.field("Vel")).isSameAs(spare.get(1)).endsWith(2.25f, -0.5f, 0);
      SampleRuns.assertMoved(run, frame, frame);
    }
  }
}
