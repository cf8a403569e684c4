package org.onlydense.rom.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/**
 * Scenes in closed form. A plate of spacing 1 fills 0 < x < 4, and a ball of radius 4 starts at x =
 * −6 with speed 10.
 */
class PerforationTest {
  private static final int PLATE = 1;
  private static final int BALL = 2;
  private static final int REAR = 3;
  private static final double[][] UPRIGHT = Matrices.identity(3);
  private static final double[][] ASKEW = {{0.36, 0.48, -0.8}, {-0.8, 0.6, 0}, {0.48, 0.64, 0.6}};

  /** Gives a particle's displacement. */
  private interface Motion {
    double[] at(int body, double[] start, double time);
  }

  private final List<double[]> points = new ArrayList<>();
  private final List<Integer> bodies = new ArrayList<>();
  private double[][] turn = UPRIGHT;
  private boolean flat;
  private Predicate<double[]> domain = place -> true;

  private void fill(int body, Predicate<double[]> inside) {
    for (double x = -10.5; x < 45; x++) {
      for (double y = -19.5; y < 20; y++) {
        for (double z = flat ? 0 : -19.5; z < (flat ? 1 : 20); z++) {
          double[] point = {x, y, z};
          if (inside.test(point)) {
            points.add(point);
            bodies.add(body);
          }
        }
      }
    }
  }

  private void plateAndBall() {
    fill(PLATE, p -> p[0] > 0 && p[0] < 4);
    fill(BALL, p -> Math.hypot(p[0] + 6, radius(p)) < 4);
  }

  private static double radius(double[] p) {
    return Math.hypot(p[1], p[2]);
  }

  private static double[] along(double x) {
    return new double[] {x, 0, 0};
  }

  /** The ball's travel: at 10 until it touches, and then ever nearer to a last speed. */
  private static double travel(double time, double last, double depth) {
    double late = Math.max(0, time - 0.2);
    return 10 * Math.min(time, 0.2)
        + last * late
        + depth * (1 - Math.exp(-late * (10 - last) / depth));
  }

  /** The ball has its last speed by the time that it is clear of the plate. */
  private static Motion plug(double speed) {
    return (body, p, t) ->
        along(
            body == BALL
                ? travel(t, speed, 0.5)
                : body == PLATE && radius(p) < 4 ? Math.max(0, travel(t, speed, 0.5) - 2) : 0);
  }

  private static Motion bulge(double depth) {
    return (body, p, t) ->
        along(
            body == BALL
                ? travel(t, 0, depth)
                : body == PLATE
                    ? Math.max(0, travel(t, 0, depth) - 2) * Math.exp(-Math.pow(radius(p) / 9, 2))
                    : 0);
  }

  private Cloud frame(Motion motion, double time) {
    double[] positions = new double[3 * points.size()];
    double[] velocities = new double[positions.length];
    var absent = new BitSet();
    for (int i = 0; i < points.size(); i++) {
      double[] moved = motion.at(bodies.get(i), points.get(i), time);
      double[] rate =
          Vectors.times(
              1e6, Vectors.plus(motion.at(bodies.get(i), points.get(i), time + 1e-6), -1, moved));
      double[] place = Vectors.plus(points.get(i), 1, moved);
      absent.set(i, !domain.test(place));
      System.arraycopy(Matrices.multiply(turn, place), 0, positions, 3 * i, 3);
      System.arraycopy(Matrices.multiply(turn, rate), 0, velocities, 3 * i, 3);
    }
    return Cloud.of(positions, null, absent).withVelocities(Vectors.toFloats(velocities));
  }

  private Perforation prepare(Motion motion, double[] times) {
    return new Perforation(
        bodies.stream().mapToInt(body -> body).toArray(),
        times,
        time -> frame(motion, time),
        Criteria.DEFAULT);
  }

  private Map<String, Double> read(Motion motion, double end) {
    double[] times = IntStream.rangeClosed(0, 20).mapToDouble(j -> end * j / 20).toArray();
    Perforation perforation = prepare(motion, times);
    Arrays.stream(times).forEach(time -> perforation.follow(time, frame(motion, time)));
    return perforation.read(end, frame(motion, end)).quantities();
  }

  private double count(int body, Predicate<double[]> where) {
    return IntStream.range(0, points.size())
        .filter(i -> bodies.get(i) == body && where.test(points.get(i)))
        .count();
  }

  @ParameterizedTest
  @CsvSource({"false,false", "false,true", "true,false", "true,true"})
  void aPlugGivesItsSpeedMassAndHoleInAnyOrientation(boolean twoDimensional, boolean askew) {
    flat = twoDimensional;
    turn = askew ? ASKEW : UPRIGHT;
    plateAndBall();
    Map<String, Double> found = read(plug(6), 5);
    double plug = count(PLATE, p -> radius(p) < 4);
    assertThat(found)
        .containsEntry("body1.perforated", 1.0)
        .containsEntry("body1.settled", 1.0)
        .containsEntry("body1.residualMass", count(BALL, p -> true))
        .containsEntry("body1.spallMass", plug);
    assertThat(found.get("body1.residualSpeed")).isCloseTo(6, within(0.01));
    assertThat(found.get("body1.holeDiameter")).isCloseTo(8, within(1.0));
    assertThat(found.get("body1.craterDepth")).isNaN();
  }

  @ParameterizedTest
  @CsvSource({"false,false", "false,true", "true,false"})
  void aBulgeOfThreeThicknessesHolds(boolean twoDimensional, boolean askew) {
    flat = twoDimensional;
    turn = askew ? ASKEW : UPRIGHT;
    plateAndBall();
    Map<String, Double> found = read(bulge(12), 12);
    assertThat(found)
        .containsEntry("body1.failed", 0.0)
        .containsEntry("body1.settled", 1.0)
        .containsEntry("body1.residualSpeed", 0.0)
        .containsEntry("body1.holeDiameter", 0.0);
    // Depths are taken from the outer half of the wall, which has moved a little too.
    double[] radii =
        IntStream.range(0, points.size())
            .filter(i -> bodies.get(i) == PLATE)
            .mapToDouble(i -> radius(points.get(i)))
            .sorted()
            .toArray();
    double rim =
        Arrays.stream(radii, radii.length / 2, radii.length)
            .map(r -> Math.exp(-r * r / 81))
            .average()
            .orElseThrow();
    assertThat(found.get("body1.craterDepth")).isCloseTo(12 * (1 - rim), within(1.0));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.5, 1.5, 3})
  void aRunThatEndsEarlyIsNotSettled(double end) {
    plateAndBall();
    assertThat(read(bulge(12), end))
        .containsEntry("body1.perforated", Double.NaN)
        .containsEntry("body1.settled", 0.0);
  }

  @Test
  void aBallThatCoastsOutWhileItTouchesThePetalsIsThrough() {
    plateAndBall();
    Motion petals =
        (body, p, t) ->
            body == PLATE && radius(p) >= 4 && radius(p) < 5.5
                ? along(Math.min(5, 2 * t) * p[0] / 4)
                : plug(0.5).at(body, p, t);
    Map<String, Double> found = read(petals, 16);
    assertThat(found).containsEntry("body1.perforated", 1.0);
    assertThat(found.get("body1.residualSpeed")).isCloseTo(0.5, within(0.05));
  }

  @Test
  void spallFailsAWallThatIsNotPerforated() {
    plateAndBall();
    Predicate<double[]> scab = p -> p[0] > 3 && radius(p) < 3;
    Motion spall =
        (body, p, t) ->
            body == PLATE && scab.test(p)
                ? along(3 * Math.max(0, t - 0.5))
                : bulge(1).at(body, p, t);
    assertThat(read(spall, 5))
        .containsEntry("body1.perforated", 0.0)
        .containsEntry("body1.failed", 1.0)
        .containsEntry("body1.spallMass", count(PLATE, scab));
  }

  @Test
  void whatPassesAndThenLeavesTheDomainStaysCounted() {
    plateAndBall();
    domain = place -> place[0] < 20;
    Map<String, Double> found = read(plug(6), 10);
    assertThat(found).containsEntry("body1.residualMass", count(BALL, p -> true));
    assertThat(found.get("body1.residualSpeed")).isCloseTo(6, within(0.05));
  }

  @Test
  void aBallThatGlancesOffTheEdgeHasGoneRound() {
    plateAndBall();
    Motion glance =
        (body, p, t) ->
            body == BALL
                ? new double[] {Math.min(2, 5 * t) + 5 * Math.max(0, t - 3.5), 8 * t, 0}
                : along(0);
    assertThat(read(glance, 10))
        .containsEntry("body1.perforated", 0.0)
        .containsEntry("body1.settled", 1.0);
  }

  @Test
  void aGrainThatPassesARimWhichThenSplaysHasGoneRound() {
    plateAndBall();
    Motion splayed =
        (body, p, t) -> {
          if (body == BALL && p[0] < -9 && p[1] == 0.5 && p[2] == 0.5) {
            double late = Math.max(0, t - 1);
            return new double[] {10 * Math.min(t, 1) + 5 * late, -20.6 * Math.min(t, 1), 0};
          }
          return Vectors.plus(
              bulge(1).at(body, p, t),
              body == PLATE ? 0.3 * Math.min(0, p[1] + 6) * Math.min(1, t / 3) : 0,
              new double[] {0, 1, 0});
        };
    assertThat(read(splayed, 10)).containsEntry("body1.failed", 0.0);
  }

  @Test
  void aBallThatMissesDoesNothing() {
    fill(PLATE, p -> p[0] > 0 && p[0] < 4 && p[1] > 8);
    fill(BALL, p -> Math.hypot(p[0] + 6, radius(p)) < 4);
    assertThat(read((body, p, t) -> along(body == BALL ? 10 * t : 0), 4))
        .containsEntry("body1.perforated", 0.0)
        .containsEntry("body1.settled", 1.0);
  }

  @Test
  void aRearWallIsSettledOnlyIfNothingIsOnItsWay() {
    plateAndBall();
    fill(REAR, p -> p[0] > 40 && p[0] < 43);
    assertThat(read(plug(0.5), 30))
        .containsEntry("body1.perforated", 1.0)
        .containsEntry("body3.perforated", Double.NaN)
        .containsEntry("body3.settled", 0.0);
    assertThat(read(bulge(3), 10)).containsEntry("body3.settled", 1.0);
  }

  @Test
  void theFarSideOfAPipeDoesNotHideAHoleInTheNearOne() {
    flat = true;
    fill(PLATE, p -> Math.abs(Math.hypot(p[0] - 19, p[1]) - 17.5) < 1.5);
    fill(BALL, p -> Math.hypot(p[0] + 6, radius(p)) < 4);
    assertThat(read((body, p, t) -> p[0] < 19 ? plug(6).at(body, p, t) : along(0), 3))
        .containsEntry("body1.perforated", 1.0);
  }

  @Test
  void aQuarterModelHasItsHoleAtTheCorner() {
    fill(PLATE, p -> p[0] > 0 && p[0] < 4 && p[1] > 0 && p[2] > 0);
    fill(BALL, p -> Math.hypot(p[0] + 6, radius(p)) < 4 && p[1] > 0 && p[2] > 0);
    assertThat(read(plug(6), 5))
        .containsEntry("body1.perforated", 1.0)
        .containsEntry("body1.residualMass", count(BALL, p -> true));
  }

  @Test
  void aPlateThatIsThrownAtTheBallIsStillTheTarget() {
    plateAndBall();
    Map<String, Double> found =
        read((body, p, t) -> Vectors.plus(plug(6).at(body, p, t), -10, along(t)), 5);
    assertThat(found)
        .containsEntry("body1.perforated", 1.0)
        .containsEntry("body1.residualMass", count(BALL, p -> true));
  }

  @Test
  void bodiesThatMoveTogetherHaveNoOutcome() {
    plateAndBall();
    assertThat(prepare((body, p, t) -> along(t), new double[] {0, 1}).hasShot()).isFalse();
  }

  @Test
  void aChipOffAStoppedBallFailsTheWallWithoutAResidualSpeed() {
    plateAndBall();
    double[] chip = {-2.5, 0.5, 0.5};
    Map<String, Double> found =
        read((body, p, t) -> Arrays.equals(p, chip) ? along(10 * t) : bulge(4).at(body, p, t), 12);
    assertThat(found)
        .containsEntry("body1.perforated", 0.0)
        .containsEntry("body1.failed", 1.0)
        .containsEntry("body1.residualSpeed", 0.0)
        .containsEntry("body1.spallMass", 1.0);
  }
}
