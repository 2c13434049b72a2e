package shine;

/** An error whose message is for the user. It answers a request, and is not logged. */
public class Refusal extends RuntimeException {

    private static final long serialVersionUID = 1;

    public Refusal(String message) {
        super(message);
    }
}
