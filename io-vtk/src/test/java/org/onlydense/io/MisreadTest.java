package org.onlydense.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Signs that files have been misread stop a fit, whatever their format. */
class MisreadTest {
  @TempDir Path folder;

  /** Ten particles, of which the first four fly and are of material 2 if there are two. */
  private String run(boolean twoBodies, IntToDoubleFunction mass, IntPredicate active) {
    for (int step = 0; step < 4; step++) {
      var text = new StringBuilder("id,x,y,z,material,mass,active\n");
      for (int i = 0; i < 10; i++) {
        text.append(
            "%d,%d,%s,0,%d,%s,%d\n"
                .formatted(
                    i,
                    i,
                    i < 4 ? 0.1 * step : 0,
                    twoBodies && i < 4 ? 2 : 1,
                    mass.applyAsDouble(i),
                    active.test(i) ? 1 : 0));
      }
      SampleRuns.write(folder.resolve("f_" + step + ".csv"), text.toString());
    }
    return folder.toString();
  }

  private static void assertRefused(String input, String sign) {
    assertThatThrownBy(() -> ParticleRun.open(input, ReadOptions.defaults()))
        .hasMessageContainingAll("f_0.csv", sign, "misread");
    assertThat(ParticleRun.examine(input, ReadOptions.defaults()).problems()).hasSize(1);
  }

  @Test
  void aNegativeMass() {
    assertRefused(run(true, i -> i == 7 ? -2 : 1, i -> true), "negative mass -2");
  }

  @Test
  void aBodyThatIsNeverThere() {
    assertRefused(run(true, i -> 1, i -> i < 4), "all of body1");
  }

  @Test
  void aFlagThatHidesMostOfTheMotion() {
    assertRefused(run(false, i -> 1, i -> i > 2), "3 of the 4 particles that move");
  }

  @Test
  void aFewMaskedParticlesAreNoSignAndALateStartGetsANote() {
    assertThat(SampleRuns.open(Path.of(run(true, i -> 1, i -> i > 0))).problems()).isEmpty();
    ParticleRun late =
        ParticleRun.open(
            run(true, i -> 1, i -> i < 4),
            ReadOptions.defaults().withFrames(FrameRange.parse("1:")));
    assertThat(late.notes()).anyMatch(note -> note.contains("all of body1"));
  }

  private String afterStrayFrame(double mass) {
    run(false, i -> 1, i -> true);
    var text = new StringBuilder("id,x,y,z,material,mass,active\n");
    IntStream.range(0, 30).forEach(i -> text.append(i + "," + i + ",0,0,1," + mass + ",1\n"));
    SampleRuns.write(folder.resolve("f_0.csv"), text.toString());
    return folder.toString();
  }

  @Test
  void aFirstFrameOfAnotherRun() {
    assertThatThrownBy(() -> ParticleRun.open(afterStrayFrame(1e-6), ReadOptions.defaults()))
        .hasMessageContainingAll("f_0.csv", "another run", "--frames 1:");
    assertThat(SampleRuns.open(Path.of(afterStrayFrame(1))).notes())
        .anyMatch(note -> note.contains("20 of the 30 particles of f_0.csv"));
  }
}
