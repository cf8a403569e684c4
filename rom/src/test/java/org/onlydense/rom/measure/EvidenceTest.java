package org.onlydense.rom.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.onlydense.rom.measure.Range.ball;
import static org.onlydense.rom.measure.Range.box;
import static org.onlydense.rom.measure.Range.dent;
import static org.onlydense.rom.measure.Range.off;
import static org.onlydense.rom.measure.Range.plate;
import static org.onlydense.rom.measure.Range.travel;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.onlydense.rom.math.Matrices;

/** A wall holds only on evidence, and nothing that cannot matter changes a verdict. */
class EvidenceTest {
  private static final double UNKNOWN = Double.NaN;

  /** A shot, with what it does to one wall in the end. */
  enum Case {
    STOP(1, 0, 0, 0, () -> stopped((p, t) -> 0)),
    PLUG(1, 1, 1, 0.6, () -> plugged(0.6)),
    SLOW_PLUG(1, 1, 1, 0.06, () -> plugged(0.06).with(r -> r.end = 200)),
    WIDE_SCAB(
        1,
        0,
        1,
        0,
        () -> stopped((p, t) -> p[0] > 2 && off(p, 0) < 10 ? 0.3 * Math.max(0, t - 3) : 0)),
    WHOLE_BACK(1, 0, 1, 0, () -> stopped((p, t) -> p[0] > 1 ? 0.3 * Math.max(0, t - 3) : 0)),
    SLOW_SCAB(
        1,
        0,
        1,
        0,
        () ->
            stopped((p, t) -> p[0] > 2 && off(p, 0) < 4 ? 0.04 * Math.max(0, t - 3) : 0)
                .with(r -> r.end = 160)),
    SCAB_BETWEEN_FRAMES(
        1,
        UNKNOWN,
        UNKNOWN,
        UNKNOWN,
        () ->
            stopped((p, t) -> p[0] > 3 && off(p, 0) < 4 ? 0.6 * Math.max(0, t - 4) : 0)
                .with(
                    r -> {
                      r.domain = p -> p[0] < 10;
                      r.end = 200;
                    })),
    SLOWS_AFTERWARDS(1, 1, 1, 0.6, () -> through((p, t) -> Math.min(20, travel(t, 2, 0.6)))),
    COMES_BACK(
        1,
        1,
        1,
        0.6,
        () ->
            through((p, t) -> 20 - Math.abs(20 - travel(t, 2, 0.6)))
                .with(
                    r -> {
                      r.end = 80;
                      r.frames = 21;
                    })),
    NEEDLE_MOSTLY_OUT(
        1,
        1,
        1,
        1,
        () ->
            new Range()
                .add(1, plate(0, 4), (p, t) -> 0)
                .add(2, box(-22, -2, -1, 1, 1, 1), (p, t) -> Math.min(t, 22))),
    NEEDLE_LODGED(
        1,
        0,
        1,
        0,
        () ->
            new Range()
                .add(1, plate(0, 4), (p, t) -> 0)
                .add(2, box(-22, -2, -1, 1, 1, 1), (p, t) -> Math.min(t, 12))),
    SLOW_SECOND(
        1,
        UNKNOWN,
        UNKNOWN,
        UNKNOWN,
        () -> stopped((p, t) -> 0).add(3, ball(-15, 8, 2, 1), (p, t) -> 0.05 * t)),
    PLUG_JUST_OFF(
        1,
        UNKNOWN,
        UNKNOWN,
        UNKNOWN,
        () ->
            new Range()
                .add(
                    1,
                    plate(0, 4),
                    (p, t) -> off(p, 0) < 3.5 ? Math.min(4.5, Math.max(0, t - 2)) : 0)
                .add(2, ball(-5, 0, 3, 1), (p, t) -> 6 - Math.abs(6 - t))),
    STRETCHED_LATTICE(
        1,
        0,
        0,
        0,
        () ->
            new Range()
                .add(
                    1,
                    box(0, 4, -16, 16, 16, 1).stream()
                        .map(
                            p ->
                                new double[] {
                                  p[0],
                                  0.6 * p[1] + 0.006 * Math.pow(p[1], 3),
                                  0.6 * p[2] + 0.006 * Math.pow(p[2], 3)
                                })
                        .toList(),
                    (p, t) -> dent(p, t, 2, 0))
                .add(2, ball(-5, 0, 3, 1), (p, t) -> travel(t, 2, 0))),
    LEAVES_THE_DOMAIN(1, 1, 1, 0.6, () -> plugged(0.6).with(r -> r.domain = p -> p[0] < 16)),
    SMALL_SECOND(
        1,
        1,
        1,
        0.7,
        () ->
            stopped((p, t) -> off(p, 8) < 1.5 ? 0.8 * Math.max(0, t - 4) : 0)
                .add(3, ball(-5, 8, 1, 1), (p, t) -> travel(t, 4, 0.7))),
    LONE_PARTICLE(
        1,
        1,
        1,
        1,
        () -> stopped((p, t) -> 0).add(3, List.of(new double[] {-20, 7, 0}), (p, t) -> t)),
    SECOND_ON_ITS_WAY(
        1,
        UNKNOWN,
        UNKNOWN,
        UNKNOWN,
        () -> stopped((p, t) -> 0).add(3, ball(-50, 8, 1, 1), (p, t) -> t)),
    SECOND_FROM_BEHIND(
        1, 1, 1, 1, () -> stopped((p, t) -> 0).add(3, ball(20, 8, 1, 1), (p, t) -> -t)),
    BALL_BEFORE_THE_REAR_WALL(
        3,
        UNKNOWN,
        UNKNOWN,
        UNKNOWN,
        () ->
            new Range()
                .add(1, plate(0, 2), (p, t) -> dent(p, t, 2, 12) / 2)
                .add(2, ball(-5, 14, 3, 1), (p, t) -> travel(t, 2, 0.9))
                .add(3, box(44, 46, -4, 24, 10, 1), (p, t) -> 0)),
    REAR_WALL_BEHIND_A_STOP(
        3, 0, 0, 0, () -> stopped((p, t) -> 0).add(3, plate(20, 22), (p, t) -> 0)),
    BUMPER(1, 1, 1, 0.8, () -> whipple(3)),
    REAR_WALL_OF_THE_SAME_MATERIAL(3, 0, 0, 0, () -> whipple(1)),
    PLANE_ROD(1, 1, 1, 0.7, () -> rod(-15, -2)),
    AXISYMMETRIC_ROD(1, 1, 1, 0.7, () -> rod(0, 0)),
    BESIDE_A_COARSE_CLAMP(1, 1, 1, 0.6, () -> plugged(0.6).add(3, clamp(), (p, t) -> 0)),
    THE_CLAMP_ITSELF(3, 0, 0, 0, () -> plugged(0.6).add(3, clamp(), (p, t) -> 0)),
    GRADED_WALL(
        1,
        0,
        0,
        0,
        () ->
            stopped((p, t) -> 0)
                .add(1, box(0, 4, 12, 24, 12, 2), (p, t) -> 0)
                .add(1, box(0, 4, 24, 40, 12, 4), (p, t) -> 0)),
    RING_FROM_INSIDE(
        1,
        1,
        1,
        0.6,
        () ->
            new Range()
                .add(
                    1,
                    box(-28, 2, -15, 15, 8, 1).stream()
                        .filter(p -> Math.abs(Math.hypot(p[0] + 13, p[1]) - 14) < 1)
                        .toList(),
                    (p, t) -> p[0] > -5 && off(p, 0) < 3.5 ? 0.7 * Math.max(0, t - 2) : 0)
                .add(2, ball(-5, 0, 3, 1), (p, t) -> travel(t, 2, 0.6)));

    final int wall;
    final double[] right;
    final Supplier<Range> range;

    Case(int wall, double perforated, double failed, double speed, Supplier<Range> range) {
      this.wall = wall;
      this.range = range;
      right = new double[] {perforated, failed, speed};
    }
  }

  private static Range stopped(ToDoubleBiFunction<double[], Double> more) {
    return new Range()
        .add(1, plate(0, 4), (p, t) -> dent(p, t, 2, 0) + more.applyAsDouble(p, t))
        .add(2, ball(-5, 0, 3, 1), (p, t) -> travel(t, 2, 0));
  }

  private static Range plugged(double speed) {
    return new Range()
        .add(1, plate(0, 3), (p, t) -> off(p, 0) < 3.5 ? Math.max(0, travel(t, 2, speed) - 2) : 0)
        .add(2, ball(-5, 0, 3, 1), (p, t) -> travel(t, 2, speed));
  }

  /** The hole stays open. */
  private static Range through(ToDoubleBiFunction<double[], Double> path) {
    return plugged(0.6).with(range -> range.parts.remove(1)).add(2, ball(-5, 0, 3, 1), path);
  }

  private static Range whipple(int rear) {
    return new Range()
        .add(1, plate(0, 2), (p, t) -> off(p, 0) < 3.5 ? Math.min(18, 0.8 * Math.max(0, t - 2)) : 0)
        .add(2, ball(-5, 0, 3, 1), (p, t) -> Math.min(20, travel(t, 2, 0.8)))
        .add(rear, plate(20, 23), (p, t) -> dent(p, t, 24, 0));
  }

  private static Range rod(double wallFrom, double rodFrom) {
    return new Range()
        .add(
            1,
            box(0, 6, wallFrom, wallFrom + 30, 0, 0.5),
            (p, t) -> off(p, 0) < 2.5 ? 0.8 * Math.max(0, t - 2) : 0)
        .add(2, box(-42, -2, rodFrom, 2, 0, 0.5), (p, t) -> travel(t, 2, 0.7))
        .with(r -> r.end = 120);
  }

  private static List<double[]> clamp() {
    return box(-3, 6, -18, 18, 18, 3).stream()
        .filter(p -> Math.max(Math.abs(p[1]), Math.abs(p[2])) > 12)
        .toList();
  }

  private static void assertRight(Case shot, Map<String, Double> found, int wall, double unit) {
    String name = "body" + wall + ".";
    assertThat(
            new double[] {
              found.get(name + "perforated"),
              found.get(name + "failed"),
              found.get(name + "residualSpeed") / unit
            })
        .as("%s: %s", shot, found)
        .containsExactly(shot.right, within(0.005));
  }

  @ParameterizedTest
  @EnumSource
  void givesTheRightResult(Case shot) {
    Map<String, Double> found = shot.range.get().last();
    assertRight(shot, found, shot.wall, 1);
    assertThat(found.get("body2.perforated")).isNaN();
  }

  @ParameterizedTest
  @EnumSource
  void noDisguiseChangesAVerdict(Case shot) {
    for (int seed = 0; seed < 3; seed++) {
      var random = new Random(31L * shot.ordinal() + seed);
      Range range = shot.range.get();
      range.turn =
          Matrices.nearestRotation(
              Stream.generate(() -> random.doubles(3, -1, 1).toArray())
                  .limit(3)
                  .toArray(double[][]::new));
      range.drift = seed == 0 ? new double[] {-1, 0, 0} : random.doubles(3, -3, 3).toArray();
      range.metre = Math.pow(10, random.nextInt(-5, 4));
      range.second = Math.pow(10, random.nextInt(-7, 3));
      range.shuffle = random;
      range.weighed = random.nextBoolean();
      double h = Math.pow(2, random.nextInt(-2, 5));
      double far = random.nextInt(-300, 300);
      range.add(0, box(far, far + 3 * h, 500, 500 + 4 * h, 2 * h, h), (p, t) -> 0);
      range.number = body -> shot == Case.REAR_WALL_OF_THE_SAME_MATERIAL ? body : 9 - body;
      assertRight(
          shot, range.last(), range.number.applyAsInt(shot.wall), range.metre / range.second);
    }
  }

  @ParameterizedTest
  @EnumSource
  void noFewerFramesTurnAFailureIntoAPass(Case shot) {
    var random = new Random(shot.ordinal());
    for (int trial = 0; trial < 4 && shot.right[1] != 0; trial++) {
      Range range = shot.range.get();
      range.frames = 60;
      double share = trial == 0 ? 0.4 : 0.1;
      Set<Integer> kept =
          IntStream.range(0, 60)
              .filter(j -> j == 59 || random.nextDouble() < share)
              .boxed()
              .collect(Collectors.toSet());
      boolean late = trial == 3;
      range.kept = j -> kept.contains(j) || (j == 0 && !late);
      // Each frame's verdict is that of a run which ends there.
      assertThat(range.history())
          .as("frames %s", new TreeSet<>(kept))
          .noneMatch(
              verdicts ->
                  Double.valueOf(0)
                      .equals(verdicts.quantities().get("body" + shot.wall + ".failed")));
    }
  }

  @Test
  void aBumpersResidualSpeedIsUnknownIfNoFrameShowsTheFlight() {
    Map<String, Double> found = whipple(3).with(range -> range.frames = 2).last();
    assertThat(found)
        .containsEntry("body1.perforated", 1.0)
        .containsEntry("body1.residualSpeed", UNKNOWN);
  }

  @Test
  void aGrazingShotLeavesItsOwnDent() {
    var range = new Range().add(1, box(0, 2, -60, 60, 8, 1), (p, t) -> dent(p, t, 12, -15) / 2);
    range.parts.add(
        new Range.Part(
            2,
            ball(-4, -30, 3, 1),
            (p, t) -> new double[] {0.087 * Math.min(t, 14) - 0.05 * Math.max(0, t - 14), t, 0}));
    range.end = 110;
    Map<String, Double> found = range.last();
    assertThat(found).containsEntry("body1.failed", 0.0);
    assertThat(found.get("body1.craterDepth")).isBetween(0.3, 0.55);
  }

  @Test
  void eachTileIsAWall() {
    var range = new Range().add(2, ball(-5, 0, 3, 1), (p, t) -> travel(t, 2, 0.6));
    for (int tile = 0; tile < 18; tile++) {
      range.add(
          10 + tile,
          box(0, 2, 4 * tile - 36, 4 * tile - 32, 8, 1),
          (p, t) -> off(p, 0) < 3.5 ? 0.7 * Math.max(0, t - 2) : 0);
    }
    assertThat(range.last())
        .containsEntry("body18.perforated", 1.0)
        .containsEntry("body19.perforated", 1.0)
        .containsEntry("body10.failed", 0.0);
  }
}
