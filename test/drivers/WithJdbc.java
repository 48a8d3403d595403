import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Objects;

/** The PostgreSQL JDBC driver, with text transfer and with binary transfer. */
public class WithJdbc {
    private static boolean anyFailed;
    private static String mode;

    private static void check(String what, Object actual, Object expected) {
        boolean passed = Objects.deepEquals(actual, expected);
        System.out.println((passed ? "ok" : "not ok") + " - JDBC " + mode + " " + what);
        anyFailed |= !passed;
    }

    private static void manualExample(Connection conn) throws SQLException {
        PreparedStatement insert = conn.prepareStatement("INSERT INTO tags VALUES (?, ?)");
        insert.setString(1, "red");
        insert.setObject(2, new long[] {7, 3, 4000000000L});
        insert.executeUpdate();

        PreparedStatement query = conn.prepareStatement(
            "SELECT items @> ?, (items && ?::sliceset)::bigint[] FROM tags");
        query.setLong(1, 4000000000L);
        query.setObject(2, new long[] {3, 7, 9});
        ResultSet row = query.executeQuery();
        row.next();
        boolean found = row.getBoolean(1);
        Long[] common = (Long[]) row.getArray(2).getArray();

        check("passes a member", found, true);
        check("passes a set", common, new Long[] {3L, 7L});
    }

    /** The first column of the first row, or else the SQLSTATE. */
    private static Object value(Connection conn, String sql, Object parameter) {
        try (PreparedStatement statement = conn.prepareStatement(sql)) {
            statement.setObject(1, parameter);
            ResultSet row = statement.executeQuery();
            row.next();
            Object value = row.getObject(1);
            return value instanceof java.sql.Array ? row.getArray(1).getArray() : value;
        } catch (SQLException error) {
            return error.getSQLState();
        }
    }

    private static void exercise(Connection conn) {
        String store = "UPDATE tags SET items = ? RETURNING items::bigint[]";
        check("refuses -1", value(conn, store, new int[] {1, -1}), "22003");
        check("stores an empty array", value(conn, store, new long[0]), new Long[0]);
        check("stores a list", value(conn, store, java.util.List.of(9L, 2L).toArray(new Long[0])),
            new Long[] {2L, 9L});
        check("stores an int[]", value(conn, store, new int[] {70000, 1, 1}),
            new Long[] {1L, 70000L});
        check("passes a bound", value(conn, "SELECT next_geq(items, ?) FROM tags", 2), 70000L);
        check("adds a member", value(conn, "SELECT (items + ?)::text FROM tags", 4294967295L),
            "{1,70000,4294967295}");
        check("passes the text form", value(conn, "SELECT ?::sliceset::text", "{3, 1..2}"),
            "{1,2,3}");
        check("reads a set as text", String.valueOf(value(conn, "SELECT items - ? FROM tags", 1)),
            "{70000}");
        check("keeps 64-bit members",
            value(conn, "SELECT ?::sliceset64::bigint[]", new long[] {Long.MAX_VALUE, Long.MIN_VALUE}),
            new Long[] {Long.MIN_VALUE, Long.MAX_VALUE});
    }

    private static void run(String transfer, String options) throws SQLException {
        String url = "jdbc:postgresql://127.0.0.1:" + System.getenv("PGPORT") + "/"
            + System.getenv("PGDATABASE") + "?" + options;
        mode = transfer;
        try (Connection conn = DriverManager.getConnection(
                 url, System.getenv("PGUSER"), System.getenv("PGPASSWORD"))) {
            conn.createStatement().execute("CREATE TEMP TABLE tags (name text, items sliceset)");
            manualExample(conn);
            exercise(conn);
        }
    }

    public static void main(String[] arguments) throws SQLException {
        run("text", "binaryTransfer=false");
        run("binary", "prepareThreshold=-1");
        System.exit(anyFailed ? 1 : 0);
    }
}
