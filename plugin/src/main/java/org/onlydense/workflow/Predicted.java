package org.onlydense.workflow;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.workflow.measure.Questions;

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
      Questions study, double[] design, Set<Quantity> wanted, Job job) {
    Map<Quantity, Resolution> all = new LinkedHashMap<>();
    for (Quantity quantity : wanted) {
      Resolution found =
          Resolution.of(
              study.facts().levels(),
              study.named(),
              design,
              study.designsKnowing(List.of(quantity)),
              at -> Value.Estimated.of(study.quantities().response(quantity).at(at)),
              design);
      if (found != null) {
        all.put(quantity, found);
        found.warning(quantity.toString()).ifPresent(job::warn);
      }
    }
    return all;
  }
}
