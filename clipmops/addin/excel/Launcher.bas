Attribute VB_Name = "ClipMOPSLauncher"
' Starts ClipMOPS's Python and returns at once, so that Excel and the Stop button stay usable.
' It stands in for xlwings' RunPython, which waits, and lets a workbook choose the program.
Option Explicit
Option Private Module

' pythonw.exe has no console to hide, and hiding could hit its first message box.
Private Const NORMAL_WINDOW As Long = 1

' Returns whether Python was started. The request holds only letters, digits and ".:/+-".
Public Function RunPython(ByVal request As String) As Boolean
    On Error GoTo Failed
#If Mac Then
    RunPython = (AppleScriptTask("ClipMOPS.applescript", "startPython", request) = "started")
#Else
    If CreateObject("Scripting.FileSystemObject").FolderExists(PackageFolder()) Then
        CreateObject("WScript.Shell").Run PythonCommand() & " " & request, NORMAL_WINDOW, False
        RunPython = True
    End If
#End If
Failed:
End Function

Private Function PythonCommand() As String
    PythonCommand = $command
End Function

Private Function PackageFolder() As String
    PackageFolder = $package
End Function
