package org.onlydense.rom.forecast.mixture;

import java.util.ArrayList;
import java.util.List;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.dynamics.Candidate;
import org.onlydense.rom.dynamics.DynamicsKind;
import org.onlydense.rom.dynamics.Effort;
import org.onlydense.rom.dynamics.Order;
import org.onlydense.rom.forecast.predictors.Past;
import org.onlydense.rom.forecast.predictors.Predictor;
import org.onlydense.rom.forecast.predictors.Predictors;
import org.onlydense.rom.forecast.predictors.Rollout;

/**
 * A predictor in a {@link Mixture}.
 *
 * @param key the same in every backtest
 * @param recent which view of the {@link Lookback} it reads
 */
record Member(String key, Predictor predictor, boolean recent) {
  /** Returns the members that are not tied to a basis, with the safe guess first. */
  static List<Member> general(DynamicsKind kind, boolean motion, Past past) {
    List<Member> members = new ArrayList<>();
    if (kind == DynamicsKind.AUTO || kind == DynamicsKind.LINEAR) {
      Predictors.extrapolations(motion, motion && kind == DynamicsKind.AUTO)
          .forEach((key, rule) -> members.add(new Member(key, rule, rule.startsAtTheLastRate())));
      Predictors.estimated(past)
          .forEach((key, predictor) -> members.add(new Member(key, predictor, false)));
    }
    return members;
  }

  /** Fits the members that are tied to the basis of the past. */
  static List<Member> fitted(DynamicsKind kind, boolean motion, Past past, Effort effort) {
    Order order = motion ? Order.SECOND : Order.FIRST;
    List<Member> members = new ArrayList<>();
    List<Candidate> candidates = Candidate.forMixture(kind, order);
    for (Candidate candidate : candidates) {
      Effort share = effort.share(1.0 / (candidates.size() - members.size()));
      members.add(new Member(candidate.name(), Rollout.fit(candidate, order, past, share), false));
    }
    return members;
  }

  void write(Section section) {
    predictor.write(section.put("key", key).put("recent", recent));
  }

  static Member read(Section section) {
    return new Member(
        section.text("key"), Predictor.read(section), section.get("recent", Boolean.class));
  }
}
