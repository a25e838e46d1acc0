Attribute VB_Name = "ClipMOPSRibbon"
' Passes each click on to Python. The callbacks at the end are written from the table of buttons.
Option Explicit

Private Sub Click(ByVal action As String, ByVal needs As String)
    Dim bookName As String
    If needs <> "none" Then
        If ActiveWorkbook Is Nothing And needs = "any" Then Workbooks.Add
        If ActiveWorkbook Is Nothing Then
            MsgBox "Open a workbook first. If one is open in Protected View, click Enable Editing.", _
                vbExclamation, "ClipMOPS"
            Exit Sub
        End If
        bookName = ActiveWorkbook.Name
        Application.StatusBar = "ClipMOPS: starting"
    End If
    If Not RunPython("$version:" & action & ":" & WindowHandle() & ":" & _
            Spelled(ThisWorkbook.Name) & ":" & Spelled(bookName)) Then
        Application.StatusBar = False
        MsgBox "ClipMOPS cannot start its Python, which may have been moved or removed. " & _
            "In a terminal, run: clipmops doctor", vbCritical, "ClipMOPS"
    End If
End Sub

' Tells this Excel from others that are running. A Mac has no such handle.
Private Function WindowHandle() As String
    Dim excelItself As Object
    Set excelItself = Application
    WindowHandle = "0"
    On Error Resume Next
    WindowHandle = CStr(excelItself.Hwnd)
End Function

' UTF-16 in hexadecimal, so that no name can mean anything on a command line.
Private Function Spelled(ByVal text As String) As String
    Dim index As Long, digits As String
    For index = 1 To Len(text)
        digits = digits & Right("000" & Hex(AscW(Mid(text, index, 1))), 4)
    Next
    Spelled = digits
End Function
$callbacks
