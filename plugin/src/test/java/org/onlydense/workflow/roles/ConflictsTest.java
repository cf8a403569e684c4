package org.onlydense.workflow.roles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.plugin.Cli;
import org.onlydense.rom.math.Vectors;

/** Folders in which an array has the right name and other contents, or the other way round. */
class ConflictsTest {
  @TempDir Path folder;

  private Cli measure(Flight flight, String options) throws IOException {
    flight.write(folder.resolve("run"));
    return Cli.run(folder, ("measure run --times last --json " + options).strip());
  }

  private JsonNode total(Flight flight, String name) throws IOException {
    Cli answer = measure(flight, "");
    assertThat(answer.code()).as(answer.err()).isZero();
    return answer.json().get("quantities").get("total." + name).get(0);
  }

  private void assertRight(Flight flight) throws IOException {
    assertThat(total(flight, "kineticEnergy").asDouble())
        .isCloseTo(Flight.truth().get("total.kineticEnergy"), withinPercentage(0.1));
  }

  private void assertRefused(Flight flight, String option) throws IOException {
    Cli answer = measure(flight, "");
    assertThat(answer.code()).isNotZero();
    assertThat(answer.err()).contains(option);
    assertThat(measure(flight, option).code()).isZero();
  }

  private static Flight massless() {
    return Flight.usual().without("mass");
  }

  private static Flight withProduct() {
    return massless().scalar("density", i -> 100 * Flight.mass(i)).scalar("volume", i -> 0.01);
  }

  @ParameterizedTest
  @ValueSource(strings = {"invMass", "mass_inv", "ClusterMass", "molar_mass"})
  void anUnknownWordNeedsEvidence(String name) throws IOException {
    assertThat(total(massless().scalar(name, i -> 9), "mass").isNull()).isTrue();
    assertRight(withProduct().scalar(name, i -> 9));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"mass_solid", "p.mass", "pmass", "SPH_Mass", "Nodal_Mass", "DynamicalMasses"})
  void aNeutralWordNeedsNone(String name) throws IOException {
    assertRight(massless().scalar(name, Flight::mass));
  }

  @Test
  void aMassMustAgreeWithDensityTimesVolume() throws IOException {
    assertRight(withProduct().scalar("mass", i -> 100 * Flight.mass(i)));
    assertThat(total(withProduct().scalar("M", i -> 0.001), "mass").isNull()).isTrue();
    assertThat(
            total(massless().scalar("density", i -> 1).scalar("Weighted_Volume", i -> 1), "mass")
                .isNull())
        .isTrue();
  }

  @Test
  void aMassThatWearsAwayComesBeforeItsStart() throws IOException {
    assertRight(
        massless()
            .scalar("mass0", i -> 2 * Flight.mass(i))
            .with("massCurrent", (i, t) -> new double[] {Flight.mass(i) * (2 - t / Flight.END)}));
  }

  @Test
  void aParcelCountsAllItsParticlesOnce() throws IOException {
    Flight flight =
        massless().scalar("mass", i -> Flight.mass(i) / 50).scalar("nParticle", i -> 50);
    assertRight(flight);
    assertRight(flight.scalar("parcelMass", Flight::mass));
  }

  @Test
  void massesInDifferentUnitsAreNotAdded() throws IOException {
    Flight flight =
        massless()
            .scalar("mass [g]", i -> Flight.isHeavy(i) ? 700 : 0)
            .scalar("mass [kg]", i -> Flight.isHeavy(i) ? 0 : 0.1);
    assertThat(total(flight, "mass").isNull()).isTrue();
  }

  private static Flight.Quantity scaled(double factor, Flight.Quantity values) {
    return (i, t) -> Vectors.times(factor, values.at(i, t));
  }

  @Test
  void aClearlyBetterArrayBeatsAUsualName() throws IOException {
    assertRight(
        Flight.usual()
            .with("velocity", scaled(0.9, Flight::velocity))
            .with("Up", Flight::velocity));
  }

  @Test
  void theLastMoveIsNoVelocity() throws IOException {
    Flight flight =
        Flight.usual()
            .without("velocity")
            .with(
                "u",
                (i, t) ->
                    Vectors.times(
                        t * t - Math.pow(Math.max(0, t - Flight.DT), 2), Flight.velocity(i, t)));
    flight.points = (i, t) -> Flight.position(i, t * t);
    flight.timed = false;
    assertThat(total(flight, "speed").isNull()).isTrue();
  }

  @Test
  void aSteadyErrorInTheVelocityIsRefused() throws IOException {
    for (Flight.Quantity wrong :
        List.<Flight.Quantity>of(
            scaled(1.15, Flight::velocity),
            (i, t) -> Vectors.times(i < 30 ? 0.3 : 0.1, Flight.velocity(i, t)),
            (i, t) -> Vectors.plus(Flight.velocity(i, t), 1, new double[] {0, 0.6, 0}))) {
      assertRefused(Flight.usual().with("velocity", wrong), "--velocity none");
    }
  }

  @Test
  void aNoisyVelocityIsTaken() throws IOException {
    var random = new Random(1);
    Flight flight =
        Flight.usual()
            .with(
                "velocity",
                (i, t) -> Vectors.times(1.1 + 0.1 * random.nextGaussian(), Flight.velocity(i, t)));
    assertThat(measure(flight, "").code()).isZero();
  }

  @Test
  void aDisplacementOfAnotherScaleIsRefused() throws IOException {
    Flight warped = Flight.usual().with("displacement", Flight::displacement);
    warped.points = (i, t) -> Flight.position(i, 10 * t);
    assertRefused(warped, "--displacement displacement");
    Flight fixed = Flight.usual().with("displacement", scaled(1000, Flight::displacement));
    fixed.points = (i, t) -> Flight.start(i);
    assertRefused(fixed, "--displacement displacement");
  }

  @Test
  void fixedPointsBesideTheTruePositionsAreRefused() throws IOException {
    Flight flight = Flight.usual().with("current_position", Flight::position);
    flight.points = (i, t) -> Flight.start(i);
    assertThat(measure(flight, "").err()).contains("'current_position' starts as them");
  }

  private static boolean isGone(int particle, double time) {
    return particle < 20 && time > 0.07;
  }

  @Test
  void aFlagOfAnyNameMarksParticlesThatFreeze() throws IOException {
    Flight flight = Flight.usual().with("status", (i, t) -> new double[] {isGone(i, t) ? 0 : 1});
    flight.points = (i, t) -> Flight.position(i, isGone(i, t) ? 0.06 : t);
    assertThat(total(flight, "particles").asInt()).isEqualTo(100);
    assertRefused(flight.without("velocity"), "--erosion status");
  }

  @Test
  void parkedParticlesHaveLeft() throws IOException {
    Flight flight = Flight.usual();
    flight.points =
        (i, t) -> isGone(i, t) ? new double[] {1e10, 1e10, 1e10} : Flight.position(i, t);
    assertThat(total(flight, "particles").asInt()).isEqualTo(100);
  }
}
