using LOpInf.Grains;
using Microsoft.Data.Sqlite;
using Orleans.Storage;

namespace LOpInf.Silo;

/// <summary>The state of an embedded silo's grains. There is one silo, so no write can meet another.</summary>
internal sealed class SqliteStorage(string path, StorageAlarm alarm) : IGrainStorage, IDisposable
{
    // With a write-ahead log, a killed process loses nothing, and a power cut at most its last few writes.
    private const string Schema = """
        PRAGMA journal_mode = WAL;
        PRAGMA synchronous = NORMAL;
        CREATE TABLE IF NOT EXISTS state (grain TEXT PRIMARY KEY, json TEXT NOT NULL);
        """;

    private readonly Lock gate = new();
    private readonly SqliteConnection connection = new(
        new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString()
    );

    static SqliteStorage() => SystemSqlite.AllowAsSubstitute();

    public T Read<T>(string type, string key)
        where T : VersionedState
    {
        var state = new GrainState<T>();
        ReadStateAsync(type, GrainId.Create(type, key), state);
        Stored.RequireReadable(state.State!.FormatVersion, path);
        return state.State;
    }

    /// <summary>Without reading a run's many scores.</summary>
    public Status StatusOf(string run) =>
        Execute("SELECT json_extract(json, '$.outcome.status') FROM state WHERE grain = $grain", GrainId.Create("run", run))
            is string word
            ? Formats.Json.Parse<Status>(word)
            : Status.Waiting;

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var json = (string?)Execute("SELECT json FROM state WHERE grain = $grain", grainId);
        grainState.State = json is null
            ? Activator.CreateInstance<T>()
            : Hosting.StateSerializer.Deserialize<T>(new BinaryData(json));
        grainState.RecordExists = json is not null;
        return Task.CompletedTask;
    }

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        Execute(
            "REPLACE INTO state VALUES ($grain, $json)",
            grainId,
            Hosting.StateSerializer.Serialize(grainState.State).ToString()
        );
        grainState.RecordExists = true;
        return Task.CompletedTask;
    }

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        Execute("DELETE FROM state WHERE grain = $grain", grainId);
        return ReadStateAsync(stateName, grainId, grainState);
    }

    public void Dispose()
    {
        lock (gate)
            connection.Dispose();
    }

    private object? Execute(string sql, GrainId grain, string json = "")
    {
        lock (gate)
        {
            try
            {
                if (connection.State == System.Data.ConnectionState.Closed)
                    Open();
                using var command = new SqliteCommand(sql, connection);
                command.Parameters.AddWithValue("$grain", grain.ToString());
                command.Parameters.AddWithValue("$json", json);
                return command.ExecuteScalar();
            }
            catch (SqliteException failure)
            {
                alarm.Raise($"{path}: it cannot be used ({failure.Message.TrimEnd('.')}). If the disk is full, free some space.");
                throw;
            }
        }
    }

    private void Open()
    {
        connection.Open();
        using var command = new SqliteCommand(Schema, connection);
        command.ExecuteNonQuery();
    }
}
