package org.onlydense.workflow.measure;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.design.Goal;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.design.Regression;
import org.onlydense.rom.design.Response;
import org.onlydense.rom.design.Surrogate;
import org.onlydense.rom.limit.Boundary;
import org.onlydense.rom.limit.Hurdle;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.text.NumberText;

/** Looks up what a user names in a study: parameters, quantities, sums of them, and conditions. */
public record Questions(Model model, StudyQuantities quantities) {
  /** The ends of every interval that is shown, which hold 90% between them. */
  public static final double LOW = 0.05;

  public static final double HIGH = 0.95;

  /** Opens a study's quantities at a time or, for null, at each run's end. */
  public static Questions of(Path file, Model model, @Nullable Double time) {
    if (model.parameters().isEmpty()) {
      throw new InputException(file, "is the model of a run, not of a study with parameters");
    }
    StudyQuantities atEnd =
        Study.of(model)
            .flatMap(Study::quantities)
            .orElseThrow(
                () ->
                    new InputException(file, "holds no measured quantities; fit the study again"));
    return new Questions(model, time == null ? atEnd : atEnd.at(time));
  }

  /** Returns a confidence, or refuses it. */
  public static double confidence(double probability) {
    if (!(probability >= 0.5 && probability < 1)) {
      throw new DataException(
          "--confidence takes a probability from 0.5 to below 1, such as 0.9 or 90%, not "
              + NumberText.exact(probability));
    }
    return probability;
  }

  public Parameters named() {
    return Parameters.of(model);
  }

  public Ranges ranges() {
    return named().ranges(quantities.designs());
  }

  private Sum sum(String text) {
    return Sum.parse(
        text,
        Stream.concat(
                model.parameters().stream(), quantities.known().stream().map(Quantity::toString))
            .toList());
  }

  /** Returns the quantities in a name or a weighted sum. */
  public List<Quantity> quantities(String text) {
    return sum(text).weights().keySet().stream()
        .filter(name -> !model.parameters().contains(name))
        .map(this::quantity)
        .toList();
  }

  /** Returns a quantity that can be predicted, or says why not. */
  private Quantity quantity(String name) {
    var doubts = new QuantityDoubts(quantities, model);
    Quantity quantity =
        Quantity.parse(name)
            .filter(quantities.known()::contains)
            .orElseThrow(() -> new DataException(doubts.unknown(name)));
    if (!quantities.isPredictable(quantity)) {
      throw new DataException(
          "%s, and predicting it takes %d"
              .formatted(doubts.availability(quantity), Surrogate.LEAST_RUNS));
    }
    return quantity;
  }

  /** Returns a parameter, a quantity, or a weighted sum of them. */
  public Response response(String text) {
    Sum sum = sum(text);
    List<String> parameters = model.parameters();
    List<Response> terms =
        sum.weights().keySet().stream()
            .map(
                name ->
                    parameters.contains(name)
                        ? Response.parameter(parameters.indexOf(name), ranges())
                        : quantities.regression(quantity(name)))
            .toList();
    return sum.name().isPresent()
        ? terms.get(0)
        : Response.sum(
            terms, sum.weights().values().stream().mapToDouble(weight -> weight).toArray());
  }

  /** Returns a condition as a limit on one side. */
  public Goal.Limit limit(Condition condition) {
    Response response = response(condition.name());
    boolean atZero = condition.holds(0);
    boolean splits = atZero != condition.holds(1);
    if (splits && Quantity.parse(condition.name()).filter(Quantity::isYesOrNo).isPresent()) {
      return new Goal.Limit(response, atZero, atZero ? 0 : 1);
    }
    if (!(response instanceof Hurdle) && (condition.isYesOrNo() || condition.isEquality())) {
      throw new DataException(
          "%s is not a yes or no; compare it with <= or >=, in quotes, as in \"%1$s<=1\""
              .formatted(condition.name()));
    }
    if (response instanceof Hurdle && condition.bound() == 0 && splits) {
      return new Goal.Limit(response, atZero, atZero ? 0 : Double.MIN_VALUE);
    }
    if (condition.isEquality()) {
      throw new DataException(
          "no design gives %s exactly; compare it with <= or >=".formatted(condition.text()));
    }
    return new Goal.Limit(response, condition.operator().startsWith("<"), condition.bound());
  }

  /**
   * Returns what the runs say of a condition on one quantity, with the chances that a search has.
   */
  public Failure failure(Condition condition, Progress progress) {
    Quantity quantity = quantity(condition.name());
    Regression regression = quantities.regression(quantity);
    Goal.Limit limit = limit(condition);
    Boundary boundary =
        regression instanceof Hurdle hurdle
                && !condition.holds(0)
                && Arrays.stream(regression.values())
                    .allMatch(value -> condition.holds(value) == (value > 0))
            ? hurdle.boundary()
            : quantities.boundary(
                quantities.runsWith(quantity),
                run -> condition.holds(quantities.value(run, quantity)),
                run -> condition.excess(quantities.value(run, quantity)));
    warn(List.of(quantity), progress);
    return new Failure(
        boundary, limit::probability, shot -> limit.probability(regression.leftOut(shot)));
  }

  /** Gives the reasons not to trust an answer on some quantities. */
  public void warn(List<Quantity> asked, Progress progress) {
    new QuantityDoubts(quantities, model).warn(asked, progress);
  }
}
