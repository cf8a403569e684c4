package org.onlydense.rom.forecast.mixture;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.forecast.Anchor;
import org.onlydense.rom.forecast.Evolution;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.forecast.ForecastMethod;
import org.onlydense.rom.forecast.Frames;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.forecast.bodies.Partition;
import org.onlydense.rom.forecast.bodies.Partitioner;
import org.onlydense.rom.forecast.predictors.Move;
import org.onlydense.rom.forecast.predictors.Past;
import org.onlydense.rom.forecast.walls.FlowShare;

/**
 * What continues one run of moving particles.
 *
 * @param mixtures for the displacement, and then for each field other than the velocity
 * @param pace the rate of displacement per unit of stored velocity
 * @param span the duration of the fitted run
 * @param hasSource whether the run shows a source of kinetic energy
 */
public record MixtureDynamics(
    List<Mixture> mixtures, double pace, double span, boolean hasSource, @Nullable FlowShare flow)
    implements ForecastMethod {
  public MixtureDynamics {
    Section.require(
        !mixtures.isEmpty()
            && mixtures.get(0).groups().size() == Partition.Group.values().length
            && pace > 0
            && span > 0,
        "dynamics");
  }

  MixtureDynamics with(@Nullable FlowShare share) {
    return new MixtureDynamics(mixtures, pace, span, hasSource, share);
  }

  /** Makes a trial step of every member, so that a damaged model is refused when it is opened. */
  private void check(History history) {
    int count = history.last().length;
    // The velocity is the only field without a mixture, and it follows the displacement.
    int velocities = count - mixtures.size();
    Section.require(velocities == 0 || velocities == 1, "list of mixtures");
    List<Field> fields = new ArrayList<>(List.of(Field.displacement()));
    fields.addAll(Collections.nCopies(velocities, Field.velocity("")));
    fields.addAll(Collections.nCopies(mixtures.size() - 1, Field.of("", 1)));
    Lookback lookback = Lookback.of(history);
    for (int m = 0; m < mixtures.size(); m++) {
      int field = m == 0 ? 0 : m + velocities;
      Section.require(mixtures.get(m).field() == field, "list of mixtures");
      for (Member member : mixtures.get(m).members()) {
        Past past = lookback.past(member.recent(), fields, field, pace, span);
        int size = past.last().length + Move.EXTRAS;
        Section.require(
            member.predictor().from(past).stream()
                .allMatch(
                    path ->
                        path.move(0).length == size
                            && path.rate(0, past.interval()).length == size),
            "predictor");
      }
    }
  }

  /** Reads the mixtures, and checks that they can continue a run of the model. */
  public static MixtureDynamics read(Section section, History history) {
    var dynamics =
        new MixtureDynamics(
            section.list("mixtures", Mixture::read),
            section.number("pace"),
            section.number("span"),
            section.get("hasSource", Boolean.class),
            section.has("flow") ? section.get("flow", FlowShare.class) : null);
    dynamics.check(history);
    return dynamics;
  }

  @Override
  public void write(Section forecaster) {
    Section section =
        forecaster
            .add("run")
            .put("pace", pace)
            .put("span", span)
            .put("hasSource", hasSource)
            .put("flow", flow);
    mixtures.forEach(mixture -> mixture.write(section.append("mixtures")));
  }

  @Override
  public Evolution start(
      List<Field> fields,
      List<History> fitted,
      Forecast.Points points,
      History past,
      Anchor anchor) {
    return new MixtureEvolution(
        this, fields, points.body(), points.modes(), Lookback.of(past), anchor);
  }

  @Override
  public List<String> names() {
    List<String> names = new ArrayList<>(mixtures.stream().map(Mixture::name).toList());
    if (flow != null) {
      names.set(
          0,
          String.format(
              Locale.ROOT,
              "a flow among the walls for %.0f%%, and otherwise %s",
              100 * flow.shares()[1],
              names.get(0)));
    }
    return names;
  }

  @Override
  public boolean followsParticles() {
    return true;
  }

  @Override
  public Anchor complete(
      Anchor anchor, List<Field> fields, Body body, History past, Frames frames) {
    return anchor.with(
        ForecastOrigin.partition(
                body, body.size() > Partitioner.MOST_PARTICLES, fields, pace, past.times(), frames)
            .all());
  }
}
