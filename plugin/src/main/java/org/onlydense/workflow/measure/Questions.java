package org.onlydense.workflow.measure;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.design.Goal;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.design.Regression;
import org.onlydense.rom.design.Response;
import org.onlydense.rom.design.Surrogate;
import org.onlydense.rom.limit.Boundary;
import org.onlydense.rom.limit.Hurdle;
import org.onlydense.rom.measure.Quantities;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.workflow.model.InputRoles;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.text.NumberText;

/** Looks up what a user names in a study: parameters, quantities, sums of them, and conditions. */
public record Questions(StudyFacts facts, StudyQuantities quantities) {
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
    return new Questions(StudyFacts.of(model), atEnd).at(time);
  }

  /** Returns the same study at a time or, for null, at each run's end. */
  public Questions at(@Nullable Double time) {
    return time == null ? this : new Questions(facts, quantities.at(time));
  }

  /**
   * Returns a name, a sum or a condition with {@code bodyN} for the study's own names of its
   * bodies.
   */
  public String numbered(String text) {
    return facts.labels().numbered(text, named().names());
  }

  public Condition numbered(Condition condition) {
    return new Condition(numbered(condition.name()), condition.operator(), condition.value());
  }

  /** Returns the parameters in a name or a weighted sum. */
  public List<Parameters.Parameter> parameters(String text) {
    Set<String> names = sum(text).weights().keySet();
    return named().all().stream()
        .filter(
            each ->
                IntStream.of(each.columns())
                    .mapToObj(named().columns()::get)
                    .anyMatch(names::contains))
        .toList();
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
    return facts.named();
  }

  public Ranges ranges() {
    return named().ranges(quantities.designs());
  }

  private Sum sum(String text) {
    return Sum.parse(
        text,
        Stream.concat(
                named().columns().stream(), quantities.known().stream().map(Quantity::toString))
            .toList());
  }

  /** Returns the quantities in a name or a weighted sum. */
  public List<Quantity> quantities(String text) {
    return sum(text).weights().keySet().stream()
        .filter(name -> !named().columns().contains(name))
        .map(this::quantity)
        .toList();
  }

  /** Returns a quantity that can be predicted, or says why not. */
  private Quantity quantity(String name) {
    var doubts = new QuantityDoubts(quantities, facts);
    Quantity quantity =
        Quantity.parse(name)
            .filter(quantities.known()::contains)
            .orElseThrow(() -> new DataException(doubts.unknown(name)));
    lacking(quantity)
        .ifPresent(
            why -> {
              throw new DataException(
                  "%s is not known: %s, and fit the study again".formatted(quantity, why));
            });
    if (!quantities.isPredictable(quantity)) {
      throw new DataException(
          "%s, and predicting it takes %d"
              .formatted(doubts.availability(quantity), Surrogate.LEAST_RUNS));
    }
    return quantity;
  }

  /** Says what the runs' files did not give that a quantity needs. */
  public Optional<String> lacking(Quantity quantity) {
    InputRoles roles = facts.roles();
    Quantities first = quantities.measured().runs().get(0);
    return new MissingRoles(
            roles.lacks(),
            roles.velocity() == null || roles.lacks().contains(InputRoles.Lack.SOME_VELOCITIES),
            first)
        .reason(quantity, first.times().length - 1)
        .or(
            () ->
                Optional.ofNullable(facts.flush())
                    .filter(doubt -> !SymmetryCheck.isOfPartToo(quantity)));
  }

  /** Returns the quantities that sum a design up, as far as they are known. */
  public List<Quantity> headlines() {
    return quantities.headlines().stream().filter(each -> lacking(each).isEmpty()).toList();
  }

  /** Returns a parameter, a quantity, or a weighted sum of them. */
  public Response response(String text) {
    Sum sum = sum(text);
    List<String> parameters = named().columns();
    List<Response> terms =
        sum.weights().keySet().stream()
            .map(
                name ->
                    parameters.contains(name)
                        ? Response.parameter(parameters.indexOf(name), ranges())
                        : quantities.response(quantity(name)))
            .toList();
    return sum.name().isPresent()
        ? terms.get(0)
        : Response.sum(
            terms, sum.weights().values().stream().mapToDouble(weight -> weight).toArray());
  }

  /** Returns a condition as a limit on one side. */
  public Goal.Limit limit(Condition condition) {
    Response response = response(condition.name());
    boolean hurdle =
        Quantity.parse(condition.name())
                .filter(quantities.known()::contains)
                .map(quantities::regression)
                .orElse(null)
            instanceof Hurdle;
    Quantity.parse(condition.name())
        .ifPresent(
            quantity -> new QuantityDoubts(quantities, facts).requireArrived(quantity, condition));
    boolean atZero = condition.holds(0);
    boolean splits = atZero != condition.holds(1);
    if (splits && Quantity.parse(condition.name()).filter(Quantity::isYesOrNo).isPresent()) {
      return new Goal.Limit(response, atZero, atZero ? 0 : 1);
    }
    if (!hurdle && (condition.isYesOrNo() || condition.isEquality())) {
      throw new DataException(
          "%s is not a yes or no; compare it with <= or >=, in quotes, as in \"%1$s<=1\""
              .formatted(condition.name()));
    }
    if (hurdle && condition.bound() == 0 && splits) {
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
    Boundary absent = quantities.absence(quantity).orElse(null);
    if (absent != null) {
      return failureOrAbsence(condition, quantity, absent, progress);
    }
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
        boundary,
        limit::probability,
        shot -> limit.probability(regression.leftOut(shot)),
        !(regression instanceof Hurdle));
  }

  /**
   * A perforated wall has no crater, and is worse off than one with any. Of other gaps it is not
   * known on which side they lie.
   */
  private Failure failureOrAbsence(
      Condition condition, Quantity quantity, Boundary absent, Progress progress) {
    if (!quantity.is(Aspect.CRATER_DEPTH) || !condition.operator().startsWith(">")) {
      throw new DataException(
          "%s, and the others have none, so it cannot tell which of those fail; ask of another quantity"
              .formatted(new QuantityDoubts(quantities, facts).availability(quantity)));
    }
    Regression depth = quantities.regression(quantity);
    var deep = new Goal.Limit(depth, false, condition.bound());
    int[] runs = quantities.runsKnowing(quantity);
    int[] cratered = quantities.runsWith(quantity);
    int[] judged = quantities.runsWith(quantity.owner().its(Aspect.PERFORATED));
    Boundary boundary =
        quantities.boundary(
            runs,
            run ->
                Arrays.binarySearch(cratered, run) < 0
                    || condition.holds(quantities.value(run, quantity)),
            run -> 0);
    IntToDoubleFunction leftOut =
        shot -> {
          double[] design = boundary.shots().designs()[shot];
          int own = Arrays.binarySearch(cratered, runs[shot]);
          int through = Arrays.binarySearch(judged, runs[shot]);
          return either(
              through < 0 ? absent.chance(design) : absent.leftOutChance(through),
              deep.probability(own < 0 ? depth.at(design) : depth.leftOut(own)));
        };
    warn(List.of(quantity), progress);
    return new Failure(
        boundary, design -> either(absent.chance(design), deep.probability(design)), leftOut, true);
  }

  private static double either(double one, double other) {
    return 1 - (1 - one) * (1 - other);
  }

  /**
   * Returns the designs of the runs that say something of all of some quantities; of every run, if
   * none does.
   */
  public double[][] designsKnowing(List<Quantity> asked) {
    List<int[]> knowing = asked.stream().map(quantities::runsKnowing).toList();
    List<DesignPoint> all = quantities.designs();
    List<DesignPoint> kept =
        IntStream.range(0, all.size())
            .filter(run -> knowing.stream().allMatch(runs -> Arrays.binarySearch(runs, run) >= 0))
            .mapToObj(all::get)
            .toList();
    return DesignPoint.matrix(kept.isEmpty() ? all : kept);
  }

  /** Refuses quantities of a plane whose runs missed much of what crossed it. */
  public void requireCounted(List<Quantity> asked) {
    new QuantityDoubts(quantities, facts).requireCounted(asked, (run, quantity) -> true);
  }

  /** Likewise, for the runs that a condition does not already fail. */
  public void requireCounted(Condition fails) {
    new QuantityDoubts(quantities, facts)
        .requireCounted(
            List.of(quantity(fails.name())),
            (run, quantity) ->
                !fails.operator().startsWith(">") || !fails.holds(quantities.value(run, quantity)));
  }

  /** Gives the reasons not to trust an answer on some quantities. */
  public void warn(List<Quantity> asked, Progress progress) {
    new QuantityDoubts(quantities, facts).warn(asked, progress);
  }
}
