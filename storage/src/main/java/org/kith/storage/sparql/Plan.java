package org.kith.storage.sparql;

import java.util.List;

/**
 * One operator of a query's plan. A join's inputs stand in the order in which it took them.
 *
 * @param detail its pattern, condition or variables, in SPARQL; may be empty
 */
public record Plan(String operator, String detail, List<Plan> inputs) {}
