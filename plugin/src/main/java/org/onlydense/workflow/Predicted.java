package org.onlydense.workflow;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.onlydense.rom.Model;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.workflow.measure.Questions;
import org.onlydense.workflow.model.Levels;
import org.onlydense.workflow.model.Parameters;

/**
 * A quantity of a design, as the runs' own values predict it.
 *
 * @param leftOutError the root mean square error with which each run is predicted from the others
 */
public record Predicted(Value value, double leftOutError) {
  static Map<Quantity, Predicted> of(
      StudyQuantities study, double[] design, Stream<Quantity> wanted) {
    Map<Quantity, Predicted> all = new LinkedHashMap<>();
    wanted.forEach(
        quantity ->
            all.put(
                quantity,
                new Predicted(
                    Value.Estimated.of(study.response(quantity).at(design)),
                    study.regression(quantity).leftOutError())));
    return all;
  }

  /** Returns how each of some quantities of a design changes with the particle spacing. */
  static Map<Quantity, Resolution> resolution(
      Model model, StudyQuantities study, double[] design, Set<Quantity> wanted, Job job) {
    Levels levels = Levels.of(model);
    Map<Quantity, Resolution> all = new LinkedHashMap<>();
    for (Quantity quantity : wanted) {
      Resolution found =
          Resolution.of(
              levels,
              Parameters.of(model),
              design,
              new Questions(model, study).designsKnowing(List.of(quantity)),
              at -> Value.Estimated.of(study.response(quantity).at(at)),
              design);
      if (found != null) {
        all.put(quantity, found);
        found.warning(quantity.toString()).ifPresent(job::warn);
      }
    }
    return all;
  }
}
