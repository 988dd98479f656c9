package org.kith.bench;

/** Something that has data, and answers queries from their text. */
interface Store extends AutoCloseable {
    /** Parses and evaluates the query, and reads every term of every row. */
    Digest ask(Workload.Question question);

    @Override
    void close();
}
