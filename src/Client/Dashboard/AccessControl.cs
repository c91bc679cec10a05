using System.Net;
using System.Security.Cryptography;
using System.Text;
using LOpInf.Mechanics;
using Microsoft.AspNetCore.Http;

namespace LOpInf.Client;

/// <summary>Decides who may use the dashboard. Without a token, that is a page of its own on loopback.</summary>
internal sealed class AccessControl
{
    // So many random letters and digits cannot be guessed over a network.
    private const int MinTokenLength = 16;
    private const string Cookie = "lopinf_token";

    private const string Policy =
        "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:; "
        + "connect-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'";

    private readonly string? token;

    public AccessControl(IPAddress address, string? token)
    {
        this.token = token;
        if (token is null && !IPAddress.IsLoopback(address))
            throw new InputException(
                $"--listen {address} is not loopback, so the dashboard needs a token. Set LOPINF_TOKEN to at least {MinTokenLength} random characters."
            );
        if (token?.Length < MinTokenLength)
            throw new InputException($"The token is too short. Give at least {MinTokenLength} random characters.");
    }

    public Task Admit(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        Task Refuse(int status, string cause) => TypedResults.Text(cause, statusCode: status).ExecuteAsync(context);

        // A foreign name that resolves to loopback would make another site's scripts look like our own.
        if (
            token is null
            && request.Host.Host is not ("localhost" or "[::1]")
            && !(IPAddress.TryParse(request.Host.Host, out var named) && IPAddress.IsLoopback(named))
        )
            return Refuse(StatusCodes.Status403Forbidden, "This dashboard answers only to localhost.");
        if (IsCrossSite(request))
            return Refuse(StatusCodes.Status403Forbidden, "Requests from other sites are refused.");
        if (
            token is null
            || request.Path == "/healthz"
            || Matches(request.Cookies[Cookie])
            || (request.Headers.Authorization.ToString().Split(' ') is ["Bearer", var bearer] && Matches(bearer))
        )
            return next(context);
        if (!Matches(request.Query["token"]))
            return Refuse(StatusCodes.Status401Unauthorized, "Open this address once with ?token=... at its end.");

        // The token leaves the address, so that links can be shared without it.
        context.Response.Cookies.Append(
            Cookie,
            token,
            new()
            {
                HttpOnly = true,
                SameSite = SameSiteMode.Lax,
                Secure = request.IsHttps,
            }
        );
        return TypedResults.LocalRedirect("/").ExecuteAsync(context);
    }

    /// <summary>A link from elsewhere may open the front page, and nothing more. No form can send the header that a change needs.</summary>
    private static bool IsCrossSite(HttpRequest request)
    {
        var reads = HttpMethods.IsGet(request.Method);
        if (reads && request.Path == "/" && request.Headers["Sec-Fetch-Mode"] == "navigate")
            return false;
        return request.Headers["Sec-Fetch-Site"] is [not ("same-origin" or "none")]
            || (
                request.Headers.Origin is [var origin]
                && !(Uri.TryCreate(origin, UriKind.Absolute, out var site) && site.Authority == request.Host.Value)
            )
            || (!reads && request.Headers.XRequestedWith != "lopinf");
    }

    private bool Matches(string? given) =>
        given is not null
        && CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(given)),
            SHA256.HashData(Encoding.UTF8.GetBytes(token!))
        );
}
