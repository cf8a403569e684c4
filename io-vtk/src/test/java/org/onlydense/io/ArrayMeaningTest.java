package org.onlydense.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which arrays are the id, the velocity and the motion, and what precision must not lose. */
class ArrayMeaningTest {
  private static final int[] ALL = SampleRuns.all();

  @TempDir Path folder;

  private ParticleRun open(int frames, IntFunction<String> frame) {
    return SampleRuns.open(SampleRuns.series(folder, frames, frame));
  }

  @ParameterizedTest
  @CsvSource({"2000, true", "2000, false", "40000, true"})
  void reorderingIsSeenAmongWalls(int walls, boolean velocity) {
    IntFunction<String> frame =
        step -> {
          int[] rows =
              IntStream.concat(
                      IntStream.range(216, 516),
                      IntStream.concat(
                          Arrays.stream(SampleRuns.shuffled(step)),
                          IntStream.range(516, 216 + walls)))
                  .toArray();
          return SampleFlow.stamped(
              step * SampleRuns.DT,
              SampleRuns.vtp(
                  rows,
                  i ->
                      i < 216
                          ? SampleRuns.position(i, step * SampleRuns.DT)
                          : i % 200 + " " + i / 200 + " -1",
                  velocity
                      ? SampleRuns.array(
                          "velocity",
                          "Float32",
                          3,
                          rows,
                          i -> i < 216 ? SampleRuns.velocity(i, 0) + " -0.5 0" : "0 0 0")
                      : ""));
        };
    assertThatThrownBy(() -> open(3, frame))
        .hasMessageContainingAll("f_1.vtp", "reordered")
        .hasMessageNotContaining("--id");
  }

  @Test
  void aPairOfIdsIsFoundAndFollowed() {
    IntFunction<String> frame =
        step ->
            SampleRuns.frame(
                step,
                SampleRuns.shuffled(step),
                SampleRuns.array("tag01", "Int32", 1, SampleRuns.shuffled(step), i -> i / 50),
                SampleRuns.array("tag03", "Float64", 1, SampleRuns.shuffled(step), i -> i % 50));
    assertThat(open(3, frame).idName()).isEqualTo("tag01,tag03");
    ParticleRun run =
        ParticleRun.open(folder.toString(), ReadOptions.defaults().withId("tag01,tag03"));
    assertThat(run.constants()).extracting(DataArray::name).containsExactly("tag01", "tag03");
    SampleRuns.assertMoved(run, 2, 2);
  }

  @ParameterizedTest
  @CsvSource({
    "'time,x,y,v,u', v",
    "'time,x,p,vx,u', vx",
    "'time,x,p,u,v', u",
    "'time,x,y,q,u', q",
    "'time,x,y,u,v', u"
  })
  void anEnergyIsNoVelocity(String header, String velocity) {
    var table = new StringBuilder(header + "\n");
    for (int step = 0; step < 12; step++) {
      for (int i = 0; i < 40; i++) {
        double time = step / 20.0;
        double shape = 0.2 * Math.sin(i / 13.0);
        table.append(
            time
                + ","
                + (i + shape * Math.sin(7 * time))
                + ",0,"
                + 7 * shape * Math.cos(7 * time)
                + ","
                + (2.5 + shape * time)
                + "\n");
      }
    }
    ParticleRun run = SampleRuns.open(SampleRuns.write(folder.resolve("t.csv"), table.toString()));
    assertThat(String.join(",", run.velocityArrays())).isEqualTo(velocity);
    assertThat(run.fields()).containsKey(header.substring(header.length() - 1));
    if (!velocity.isEmpty()) {
      assertThat(run.read(0, List.of("velocity")).field("velocity"))
          .startsWith(0, 0, 0, (float) (1.4 * Math.sin(1 / 13.0)), 0);
    }
  }

  @Test
  void trueComponentsNamedUvwStayTheVelocity() {
    ParticleRun run =
        open(
            8,
            step ->
                SampleFlow.stamped(
                    step * SampleRuns.DT,
                    SampleRuns.frame(
                        step,
                        ALL,
                        SampleRuns.array("u", "Float64", 1, ALL, i -> SampleRuns.velocity(i, 0)),
                        SampleRuns.array("v", "Float64", 1, ALL, i -> -0.5),
                        SampleRuns.array("w", "Float64", 1, ALL, i -> 0))));
    assertThat(run.velocityArrays()).containsExactly("u", "v", "w");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Displacement", "u", ""})
  void anExactDisplacementWinsOverCoarsePoints(String name) {
    SampleFlow.Pathline tiny = (p, a, t) -> 1e-6 * (1 + t) * SampleRuns.velocity(p, a);
    ParticleRun run =
        open(
            4,
            step ->
                SampleRuns.vtp(
                        ALL,
                        i ->
                            SampleFlow.triple(
                                (p, a, t) -> SampleRuns.start(p, a) + tiny.at(p, a, t), i, step),
                        name.isEmpty()
                            ? ""
                            : SampleRuns.array(
                                name, "Float64", 3, ALL, i -> SampleFlow.triple(tiny, i, step)))
                    .replaceFirst("Float64", "Float32"));
    if (name.isEmpty()) {
      assertThat(run.notes()).anyMatch(note -> note.contains("too coarse"));
      return;
    }
    assertThat(run.displacementName()).isEqualTo(name);
    assertThat(run.velocityName()).isNull();
    assertThat(run.read(3, List.of()).displacement()).endsWith(9e-6f, -2e-6f, 0);
    assertThat(run.reference()[0]).isCloseTo(0, within(1e-12));
  }

  @Test
  void aBriefPulseIsNoConstant() {
    int[] few = {0, 1, 2};
    IntFunction<String> frame =
        step ->
            SampleRuns.frame(
                step,
                few,
                SampleRuns.array("temp", "Float32", 1, few, i -> step == 17 ? 340 : 293));
    assertThat(open(200, frame).fields()).containsOnlyKeys("temp");
    ParticleRun large = open(1600, frame);
    List<String> notes = new ArrayList<>();
    large.onNote(notes::add);
    assertThat(large.checkedFrames()).isEqualTo(24);
    large.read(17, List.of());
    assertThat(large.constants()).isEmpty();
    assertThat(notes).anyMatch(note -> note.contains("'temp' changes in f_17.vtp"));
    assertThat(
            ParticleRun.open(folder.toString(), ReadOptions.defaults().withAllChecked()).fields())
        .containsOnlyKeys("temp");
  }

  @Test
  void aSmallSignalSurvivesOnALargeMean() {
    ParticleRun run =
        open(
            3,
            step ->
                SampleRuns.frame(
                    step,
                    ALL,
                    SampleRuns.array("rho", "Float64", 1, ALL, i -> 1000 + 1e-6 * step * (i - 100)),
                    SampleRuns.array("p", "Float64", 1, ALL, i -> step + i)));
    assertThat(run.offset("rho")).containsExactly(1000);
    assertThat(run.offset("p")).containsExactly(0);
    assertThat(run.read(2, List.of("rho"), Map.of("rho", run.offset("rho"))).field("rho")[101])
        .isCloseTo(2e-6f, within(1e-12f));
  }
}
