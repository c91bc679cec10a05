namespace LOpInf.Tests;

public class MatTextTests : Scratch
{
    [SkippableFact]
    public void Names_beyond_the_basic_plane_pass_between_SciPy_Octave_and_us()
    {
        var record = ReadRecord(Save("in.csv", "t,a😀ä [𝜇m],bcd\n0,1,2\n0.5,3,4\n1,5,6\n"));
        Assert.Equal(record.Channels, ReadRecord(Save("out.mat", record)).Channels);
        Assert.Equal(record.Channels, ReadRecord(Save("out.npz", record)).Channels);
        var agrees = NumPy(
            """
            import scipy.io
            names = ['a\U0001F600\xe4', 'bcd']
            files = scipy.io.loadmat('out.mat', simplify_cells=True), np.load('out.npz')
            print(all(list(f['channels']) == names and f['units'][0] == '\U0001D707m' for f in files))
            scipy.io.savemat('rows.mat', {'time': files[1]['time'], 'values': files[1]['values'], 'channels': names})
            """
        );
        Assert.Equal("True", agrees);
        Assert.Equal(["a😀ä", "bcd"], ReadRecord(In("rows.mat")).Channels.Select(channel => channel.Name));
        Assert.Equal("61f09f9880c3a4", Octave("load out.mat; printf('%x', double(channels{1}))"));
    }
}
