package org.onlydense.rom.forecast;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.forecast.bodies.Contact;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.replay.FieldLimits;

/** The continuation of one history at some points. */
public final class Forecast {
  /** Below this coverage, a radius that should hold nine in ten errors is misleading. */
  private static final double POOR_COVERAGE = 0.8;

  /**
   * The reduced state at one time.
   *
   * @param coefficients by field, then by mode. They give the part of the forecast that lies in the
   *     basis; {@link #values} gives all of it
   */
  public record Prediction(double time, double[][] coefficients) {}

  /** The points of a forecast, and the modes of each field there. */
  public record Points(Body body, List<ModeMatrix> modes) {}

  private final Forecaster forecaster;
  private final List<History> fitted;
  private final @Nullable Points points;
  private final History past;
  private final Anchor anchor;
  private final Evolution evolution;

  /** What sets this forecast apart from the one that was backtested. */
  private final List<String> caveats;

  private float @Nullable [] disagreement;

  /** Those up to the time ahead that is {@code searched}, as a search costs some frames. */
  private List<Contact> contacts = List.of();

  private double searched;

  private Forecast(
      Forecaster forecaster,
      List<History> fitted,
      @Nullable Points points,
      History past,
      Anchor anchor,
      Evolution evolution,
      List<String> caveats) {
    this.forecaster = forecaster;
    this.fitted = fitted;
    this.points = points;
    this.past = past;
    this.anchor = anchor;
    this.evolution = evolution;
    this.caveats = caveats;
  }

  /** Made by the model. */
  public static Forecast of(
      Forecaster forecaster,
      List<Field> fields,
      List<History> fitted,
      Points points,
      History past,
      Anchor anchor) {
    Evolution evolution = forecaster.method().start(fields, fitted, points, past, anchor);
    if (!anchor.surroundings().walls().isEmpty()) {
      evolution =
          new WalledEvolution(
              evolution,
              forecaster.method(),
              fields,
              points.body,
              past,
              anchor,
              fitted.get(0).interval());
    }
    // Only the runs of a study are backtested from their parameters alone.
    List<String> caveats =
        anchor.isEmpty() && (past.parameters().length == 0 || past.size() > 1)
            ? List.of(
                "the forecast starts from the basis's version of the last frame, so it is rougher than one from the particles, which the backtest describes")
            : List.of();
    return new Forecast(forecaster, fitted, points, past, anchor, evolution, caveats);
  }

  /** Made by the model: a design of a study, as the forecast of its first frames. */
  public static Forecast of(
      Forecaster forecaster, List<History> fitted, History past, Evolution design) {
    return new Forecast(forecaster, fitted, null, past, Anchor.NONE, design, List.of());
  }

  /** Made by the model: this forecast at other points, if it is any better there for the anchor. */
  public Optional<Forecast> transfer(Points other) {
    if (anchor.isEmpty() || points == null) {
      return Optional.empty();
    }
    var moved = new TransferredEvolution(evolution, points, other, past.end());
    if (moved.strangers() > 0 && !forecaster.method().followsParticles()) {
      return Optional.empty();
    }
    List<String> notes =
        moved.strangers() == 0
            ? caveats
            : List.of(
                "%d of the %d points are not particles of the run; the backtest leaves out the error of the basis between particles"
                    .formatted(moved.strangers(), other.body.size()));
    return Optional.of(new Forecast(forecaster, fitted, other, past, Anchor.NONE, moved, notes));
  }

  /**
   * Made by the model: this forecast, keeping to what the fitted runs showed.
   *
   * @param last gives the last frame, if this continues one of them
   */
  public Forecast within(List<FieldLimits> limits, @Nullable Supplier<List<float[]>> last) {
    return new Forecast(
        forecaster,
        fitted,
        points,
        past,
        anchor,
        new LimitedEvolution(evolution, limits, past.end(), fitted.get(0).interval(), last),
        caveats);
  }

  /** Returns what the forecast continues; it starts at the end of this. */
  public History past() {
    return past;
  }

  /**
   * Predicts the coefficients at ascending times.
   *
   * @throws DataException if a time is before the start, or the rollout diverges
   */
  public List<Prediction> at(double... times) {
    if (times.length == 0) {
      return List.of();
    }
    if (times[0] < past.end()) {
      throw new DataException(
          "time " + times[0] + " is before the forecast starts, at " + past.end());
    }
    double[][][] frames = evolution.coefficients(times);
    return IntStream.range(0, times.length)
        .mapToObj(j -> new Prediction(times[j], frames[j]))
        .toList();
  }

  /** Returns a field of a prediction. */
  public float[] values(Prediction prediction, int field) {
    float[] values = evolution.values(prediction.time, prediction.coefficients, field);
    boolean ownRun = fitted.contains(past);
    forecaster.bounds().stream()
        .filter(bounds -> bounds.field() == field)
        .forEach(bounds -> (ownRun ? bounds : bounds.universal()).clamp(values));
    return values;
  }

  /** Tells whether there is an uncertainty: it needs a backtest, and a past to judge by. */
  public boolean hasUncertainty() {
    return evolution.uncertainty(past.end()).isPresent()
        || (forecaster.evidence().calibration() != null && (fitted.size() > 1 || past.size() > 1));
  }

  /** Returns the uncertainty of each particle up to {@link #spreadFactor}. */
  private synchronized float[] spread() {
    if (disagreement == null) {
      disagreement = evolution.disagreement();
    }
    return disagreement;
  }

  private double spreadFactor(double time) {
    Calibration calibration = forecaster.evidence().calibration();
    double basis = (fitted.size() > 1 ? fitted.get(0) : past).duration();
    return calibration != null && hasUncertainty()
        ? calibration.factor(time - past.end(), basis)
        : 0;
  }

  /** Returns the radius around each particle's first field that should hold nine in ten errors. */
  public float[] uncertainty(double time) {
    float[] tested =
        evolution.uncertainty(time).orElseGet(() -> Vectors.times(spreadFactor(time), spread()));
    // What a wall has stopped may as well have bounced, and be as far the other way.
    return evolution
        .deflection(time - past.end())
        .map(turned -> Vectors.plus(tested, 1, turned))
        .orElse(tested);
  }

  /** Returns the reasons not to trust this forecast up to a time. */
  public List<String> warnings(double until) {
    List<String> warnings = new ArrayList<>();
    forecaster.whyUntested().ifPresent(why -> warnings.add("the forecast is untested: " + why));
    forecaster.backtest().ifPresent(backtest -> judge(backtest, until, warnings));
    if (forecaster.backtest().isPresent()) {
      warnings.addAll(caveats);
    }
    if (forecaster.hadBirths()) {
      warnings.add("particles appeared during the run, but a forecast adds no new ones");
    }
    for (Contact contact :
        contacts(until).stream()
            .filter(found -> found.ahead() < 0.999 * (until - past.end()))
            .limit(1)
            .toList()) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "from time %.4g on, particles pass through %s; the forecast knows no such contact, so it is not credible after that",
              past.end() + contact.ahead(),
              contact.untouched() ? "a body that nothing has touched" : "another body"));
    }
    if (until > past.end() && forecaster.method().flow() == null) {
      evolution
          .collision(until - past.end())
          .ifPresent(
              ahead ->
                  warnings.add(
                      String.format(
                          Locale.ROOT,
                          "at about time %.4g particles run into a wall; the forecast stops them there, and knows no bounce",
                          past.end() + ahead)));
    }
    return warnings;
  }

  /**
   * Returns when particles first strike anything at rest, a wall included, if that is before a
   * time.
   */
  public OptionalDouble nextImpact(double until) {
    return until > past.end()
        ? DoubleStream.concat(
                firstImpact(until).stream(),
                evolution.collision(until - past.end()).stream().map(ahead -> past.end() + ahead))
            .min()
        : OptionalDouble.empty();
  }

  private synchronized List<Contact> contacts(double until) {
    double ahead = until - past.end();
    if (ahead > searched) {
      searched = Math.max(ahead, 2 * searched);
      contacts = evolution.contacts(searched);
    }
    return contacts.stream().filter(contact -> ahead > 0 && contact.ahead() <= ahead).toList();
  }

  /**
   * Returns when a body strikes one that nothing has touched yet, if that is before a time. Nothing
   * is known of what follows.
   */
  public OptionalDouble firstImpact(double until) {
    return contacts(until).stream()
        .filter(Contact::untouched)
        .mapToDouble(contact -> past.end() + contact.ahead())
        .findFirst();
  }

  private void judge(Backtest backtest, double until, List<String> warnings) {
    backtest
        .betterBaseline()
        .ifPresent(name -> warnings.add("in its backtest the forecast lost to " + name));
    double tested = backtest.horizons()[backtest.horizons().length - 1];
    double slack = fitted.get(0).interval() / 2;
    if (until - past.end() > tested + slack) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "the forecast goes %.4g ahead, beyond the tested horizon of %.4g",
              until - past.end(),
              tested));
    } else if (!backtest.leftOut().isEmpty()
        && past.parameters().length > 0
        && until > fitted.get(0).end() + slack) {
      warnings.add("the forecast goes past the end of the study's runs, beyond the tested horizon");
    }
    int reached = Vectors.floorIndex(backtest.horizons(), until - past.end() + slack);
    Double spacing = backtest.spacing();
    if (fitted.size() == 1
        && reached > backtest.held()
        && spacing != null
        && backtest.error()[reached] > spacing) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "in its backtest the forecast was %.2g spacings off at %.4g ahead, over a quarter of the motion",
              backtest.error()[reached] / spacing,
              backtest.horizons()[reached]));
    }
    if (fitted.size() == 1 && past.duration() < fitted.get(0).duration() / 2) {
      warnings.add("the forecast starts from a much shorter history than it was tested with");
    }
    Double coverage = backtest.coverage();
    if (coverage != null && coverage < POOR_COVERAGE) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "in its backtest the 90%% uncertainty covered only %.0f%% of the errors",
              100 * coverage));
    }
  }
}
